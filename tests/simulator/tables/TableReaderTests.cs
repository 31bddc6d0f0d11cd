using System.Globalization;
using FcrController.CommandLine;

namespace FcrController.Tables.Tests;

public sealed class TableReaderTests : MadeUpFiles
{
    private static readonly Column Cctu = Column.Number("cctu", "block");
    private static readonly Column Price = Column.Number("price_eur_per_mw_h", "prijs", "prix", "preis");

    [Theory]
    [InlineData("day,cctu,mw,price_eur_per_mw_h|2026-03-01,2,1.5,1234.5|")]
    [InlineData("\uFEFF Price (€/MW/h) , MW ,CCTU,Day\r|1234.5, 1.5 ,2,2026-03-01")]
    [InlineData("Toewijzingen maart||Dag;CCTU;Vermogen (MW);Prijs|;;;|1/03/2026;2;1,5;1.234,50||Totaal;;1,5;1.234,50|Bron: Elia")]
    [InlineData("sep=;|Jour;CCTU;Puissance [kW];Prix;|01/03/26;2;1 500;1\u202F234,5 €;")]
    [InlineData("Tag\tBlock\tLeistung in MW\tPreis|01.03.2026\t2\t1,500\t1234,5")]
    [InlineData("\"day\",\"note\",\"cctu\",\"mw\",\"price\"|\"1 maart 2026\",\"a \"\"b\"\",|c\",\"2\",\"1,5\",\"1,234.50\"")]
    [InlineData("# exported|day,cctu,mw,price|# first|2026-03-01 00:00:00,2.0,+1.5,1.2345E3|(1 row)")]
    [InlineData("day,cctu,volume,price|,,kW,EUR/MW/h|2026-03-01,2,1500,1234.5")]
    [InlineData("by,day,cctu,mw,price,note|Max,2026-03-01,2,1.5,1234.5,")]
    [InlineData("id,day,cctu,mw,price|#1,2026-03-01,2,1.5,1234.5")]
    [InlineData("dag,cctu,vermogen,prijs|---,---,---,---|1/03/2026,2,1.5,1234.5")]
    [InlineData("day,cctu,mw,price|46082,2,1.5,1234.5")]
    [InlineData("day,cctu,mw,price|2026-02-28T23:00:00Z,2,1.5,1234.5")]
    public void Every_way_of_saving_an_award_gives_the_same_award(string text) =>
        Assert.Equal([(new DateOnly(2026, 3, 1), 2, 1.5m, 1234.5m)], Awards(text));

    [Theory]
    [InlineData("day,cctu,mw,price|01/03/2026,2,1,5", "line 2: '01/03/2026' may start with the day or the month. Add --date-order")]
    [InlineData("day;cctu;mw;price|2026-03-01;2;1;1.234",
        "line 2: '1.234' in 'price' may have a decimal mark or a thousands mark. Add --decimal")]
    [InlineData("day,cctu,mw,price|2026-03-01,2,1,\"1,234\"", "--decimal")]
    [InlineData("day,cctu,mw,price|2026-03-01,2,1,5,20",
        "line 2: the row has more than the 4 cells expected. If its numbers have decimal commas")]
    [InlineData("day,cctu,mw,price,|2026-03-01,2,1,20,5", "line 2: the row has more than the 4 cells")]
    [InlineData("day,cctu,mw,price|2026-02-30,2,1,5", "line 2: '2026-02-30' in 'day' is not a date")]
    [InlineData("day,cctu,mw,price|2026-03-01 14:00,2,1,5", "is a time within a day")]
    [InlineData("day,cctu,mw,price||2026-03-01,2,many,5", "line 3: 'many' in 'mw' is not a number")]
    [InlineData("day,cctu,mw,price|2026-03-01,2.5,1,5", "'2.5' in 'cctu' is not a whole number")]
    [InlineData("day,cctu,mw,price|2026-03-01,2,1,5|,3,1,5", "line 3: 'day' is empty")]
    [InlineData("day,cctu,mw,price|2026-03-01,2,1", "line 2: 'price' is empty")]
    [InlineData("day,cctu,mw,price|2026-03-01,2,1,5|see below|2026-03-02,2,1,5", "line 3: 'see below' is not a row of data")]
    [InlineData("Awards|day,cctu,mw,cost|2026-03-01,2,1,5",
        "line 2: there is no column price_eur_per_mw_h among 'day', 'cctu', 'mw', 'cost'")]
    [InlineData("day,cctu,volume (MWh),price|2026-03-01,2,1,5", "there is no column mw")]
    [InlineData("day,cctu,mw,mw,price|2026-03-01,2,1,2,5",
        "'mw' (column 3) and 'mw' (column 4) could each be mw. Choose with --column mw=")]
    [InlineData("day,cctu,mw,price (EUR/MW)|2026-03-01,2,1,5", "there is no column price_eur_per_mw_h")]
    [InlineData("day,cctu,mw,price|26-03-01,2,1,5", "'26-03-01' in 'day' is not a date")]
    [InlineData("day,cctu,mw,price|########,2,1,5", "'########' in 'day' is not a date")]
    [InlineData("day;cctu;mw;price|2026-03-01;2;1.250;5,5", "'1.250' in 'mw' may have a decimal mark or a thousands mark")]
    [InlineData("day,cctu,mw,price|2026-03-01,2,1,5|tomorrow,two,?,?", "line 3: 'tomorrow' in 'day' is not a date")]
    [InlineData("a\u0001\u0002\u0003b,c", "line 1: this is not text")]
    [InlineData("dag,cctu,vermogen,prijs|3/1/2026,2,1,5", "--date-order")]
    [InlineData("day;cctu;mw;price|3/1/2026;2;1;5", "--date-order")]
    [InlineData("2026-03-01,2,1,5", "line 1: there is no header")]
    [InlineData("", "line 1: the file is empty")]
    public void What_is_wrong_or_open_is_refused_with_line_and_cause(string text, string expected) =>
        Assert.Contains(expected, Assert.Throws<BadInputException>(() => Awards(text)).Message);

    [Theory]
    [InlineData("01/03/2026,1,1,5|13/03/2026,1,1,5", 3, 1)]
    [InlineData("01/03/2026,1,1,5|01/13/2026,1,1,5", 1, 3)]
    public void A_later_row_shows_the_order_of_day_and_month(string rows, int month, int day) =>
        Assert.Equal(new DateOnly(2026, month, day), Awards("day,cctu,mw,price|" + rows)[0].Day);

    [Theory]
    [InlineData("1,5", "1234")]
    [InlineData("1.5", "1.234")]
    public void Another_number_shows_the_decimal_mark(string mw, string price) =>
        Assert.Equal(decimal.Parse(price, CultureInfo.InvariantCulture), Awards($"day;cctu;mw;price|2026-03-01;2;{mw};1.234")[0].Price);

    [Fact]
    public async Task The_flags_settle_what_the_file_leaves_open()
    {
        var command = new System.CommandLine.Command("read");
        var flags = new TableFlags(command);
        command.SetAction(parsed =>
            Assert.Equal([(new DateOnly(2026, 1, 3), 2, 7m, 1234m)],
                Awards("day,cctu,mw,mw,cost|01/03/2026,2,1,7,1.234", flags.Read(parsed))));

        var outcome = await TestSupport.CommandOutcome.OfAsync(
            command, "read", "--date-order", "month-first", "--decimal", "comma", "--column", "mw=4", "--column",
                "price_eur_per_mw_h=Cost");

        Assert.Equal((0, ""), (outcome.ExitStatus, outcome.Error));
    }

    [Fact]
    public void It_says_what_it_took_and_which_optional_columns_are_there()
    {
        var (weight, note) = (Column.Number("weight").Optional(), Column.Text("note").Optional());
        using var table = TableReader.Open(
            Write("Datum;Tijd;Vermogen (kW);Note|1/03/2026;14:00;;één"), TableOptions.Default, Column.TimeUtc, Column.Mw, weight, note);

        Assert.True(table.Read());
        Assert.Equal(Ms("2026-03-01T13:00"), table.Instant(Column.TimeUtc).ToUnixTimeMilliseconds());
        Assert.Equal((false, null, "één"), (table.Has(weight), table.DoubleOrNull(Column.Mw), table.Text(note)));
        Assert.Equal(
            "time_utc from 'Datum' and 'Tijd' as Europe/Brussels time, mw from 'Vermogen (kW)' times 0.001, "
                + "note from 'Note', dates day first",
            table.Statement);
    }

    [Fact]
    public void A_table_without_times_loses_no_row()
    {
        var name = Column.Text("name");
        var path = Write("name,mw|Max,1|#1,2|\"\"\"Quay\"\"\",3|\"\",4|B,|Quarry|Total,10");
        using var table = TableReader.Open(path, new TableOptions(), name, Column.Mw);
        List<(string, double?)> rows = [];
        while (table.Read())
        {
            rows.Add((table.Text(name), table.DoubleOrNull(Column.Mw)));
        }

        Assert.Equal([("Max", 1), ("#1", 2), ("\"Quay\"", 3), ("", 4), ("B", null), ("Quarry", null), ("Total", 10)], rows);
    }

    private List<(DateOnly Day, int Cctu, decimal Mw, decimal Price)> Awards(string text, TableOptions? options = null)
    {
        using var table = TableReader.Open(Write(text), options ?? TableOptions.Default, Column.Day, Cctu, Column.Mw, Price);
        List<(DateOnly, int, decimal, decimal)> awards = [];
        while (table.Read())
        {
            awards.Add((table.Day(Column.Day), table.Int(Cctu), table.Decimal(Column.Mw), table.Decimal(Price)));
        }

        return awards;
    }
}
