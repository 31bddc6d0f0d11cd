using FcrController.CommandLine;
using FcrController.Toml;

namespace FcrController.Tables.Tests;

/// <summary>Small files that would take the TOML parser minutes, gigabytes or its whole stack.</summary>
public sealed class TomlLimitTests
{
    [Theory]
    [InlineData("", "a.", "a = 1", "parts")]
    [InlineData("[", "a.", "a]", "parts")]
    [InlineData("b = { ", "\"a=\" . ", "a = 1 }", "parts")]
    [InlineData("[", "a", "]", "longer")]
    [InlineData("b = { '", "a", "' = {} }", "longer")]
    [InlineData("b = ", "[", "", "nested")]
    [InlineData("b = [\"\\\"\", ", "[", "\"", "nested")]
    [InlineData("b = ", "['''\"''', ", "", "nested")]
    [InlineData("b = ", "{ a = ", "", "nested")]
    public void A_key_or_a_value_that_goes_too_deep_is_refused_before_it_is_parsed(string start, string repeated, string end, string cause)
    {
        var text = $"name = '''\n'''\n{start}{string.Concat(Enumerable.Repeat(repeated, 16_000))}{end}\n";

        Assert.Matches($"site.toml, line 3: .*{cause}", Assert.Throws<BadInputException>(() => TomlFile.Parse(text, "site.toml")).Message);
    }

    [Theory]
    [InlineData("a = 1\nb = 1\na = 2")]
    [InlineData("[a]\nb = 1\n[a]")]
    [InlineData("[[a]]\nb = 1\n[a]")]
    [InlineData("[a]\nb = 1\n[[a]]")]
    [InlineData("[a]\nb = 1\nb.c = 1")]
    public void What_is_given_twice_is_refused_at_its_second_line(string text) =>
        Assert.Matches("line 3: .* is given twice", Assert.Throws<BadInputException>(() => TomlFile.Parse(text, "site.toml")).Message);

    [Fact]
    public void Dots_and_brackets_in_texts_comments_and_lists_of_numbers_do_not_count()
    {
        const string Marks = "[[[[[[[[[[ . . . . . . . . .";
        var text = $"a.b = \"\\\"{Marks}\" # {Marks}\nc = '''\n{Marks}'''\nd = [{string.Join(", ", Enumerable.Repeat("1.0", 20))}]\n";

        Assert.Equal(20, TomlFile.Parse(text, "site.toml").Integers("d", 0, 1)!.Length);
    }
}
