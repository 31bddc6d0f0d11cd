using FcrController.CommandLine;
using FcrController.SiteFile;
using FcrController.TestSupport;

namespace FcrController.Telemetry.Tests.Shell;

public sealed class WrongSettingsTests
{
    [Theory]
    [InlineData("certificate_file = 'none.pem'\nkey_file = 'token'", "none.pem: certificate_file cannot be read")]
    [InlineData("certificate_file = 'token'\nkey_file = 'token'", "holds no certificate")]
    [InlineData("certificate_file = 'ca.pem'\nkey_file = 'web.key'", "not the unencrypted PEM key")]
    [InlineData("token_file = 'none'", "token_file cannot be read")]
    [InlineData("token_file = 'web.key'", "one line")]
    [InlineData("[mqtt]\nusername = 'a'\npassword_file = 'none'", "password_file cannot be read")]
    public async Task A_wrong_secret_stops_the_start_but_not_the_reading_of_the_site_file(string tables, string cause)
    {
        await using var site = new RunningSite(tables, token: false);
        Certificates.Write(site.Folder, "web");
        SiteDescription.Load(site.File);

        Assert.Contains(cause, Assert.Throws<BadInputException>(site.Start).Message);
    }

    [Theory]
    [InlineData("127.0.0.1", "", "line 12: listen is an IP address and a port")]
    [InlineData("8080", "", "listen is an IP address and a port")]
    [InlineData("0.0.0.0:8080", "", "needs token_file")]
    [InlineData("localhost:0", "key_file = 'a'", "go together")]
    [InlineData("[::1]:0", "[modbus_server]", "needs listen")]
    [InlineData("127.0.0.1:0", "[mqtt]\nurl = 'mqtt://me:hunter2@broker'", "password_file")]
    [InlineData("127.0.0.1:0", "[mqtt]\npassword = 'hunter2'", "nearest known key is 'password_file'")]
    [InlineData("127.0.0.1:0", "[mqtt]\nca_file = 'a'", "without TLS")]
    [InlineData("127.0.0.1:0", "[mqtt]\ntopic = 'fcr/#'", "topic cannot")]
    public async Task A_wrong_site_file_says_why_and_repeats_no_password(string listen, string tables, string cause)
    {
        await using var site = new RunningSite(tables, listen: listen, token: false);

        var message = Assert.Throws<BadInputException>(() => SiteDescription.Load(site.File)).Message;

        Assert.Contains(cause, message);
        Assert.DoesNotContain("hunter2", message);
    }

    [Fact]
    public void By_default_only_the_web_listens_on_loopback_and_400_days_are_kept()
    {
        using var folder = new ScratchFolder();
        var file = folder.Write("site.toml", "[delivery_point]\nfcr_mw = 1.0\n[battery]\npower_mw = 1.25\nenergy_mwh = 2.0\n");

        var settings = SiteDescription.Load(file).Telemetry;

        Assert.Equal(
            ("127.0.0.1:8080", 400, null, null), ($"{settings.Web.Listen}", settings.Storage.KeepDays, settings.Mqtt, settings.Modbus));
    }
}
