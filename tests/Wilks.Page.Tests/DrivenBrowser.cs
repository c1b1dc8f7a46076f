using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using OpenQA.Selenium;
using OpenQA.Selenium.Chrome;
using OpenQA.Selenium.Remote;

namespace Wilks.Page.Tests;

/// <summary>A browser under WebDriver, which serves Debian's WebKit where Playwright does not.</summary>
internal sealed class DrivenBrowser : IDisposable
{
    private readonly Process server;

    private DrivenBrowser(string name, string program, DriverOptions options, params string[] quietly)
    {
        using var free = new TcpListener(IPAddress.Loopback, 0);
        free.Start();
        int port = ((IPEndPoint)free.LocalEndpoint).Port;
        free.Stop();
        (Name, server) = (name, Process.Start(program, [$"--port={port}", .. quietly]));
        Until($"{program} listens", () => Listens(port));
        Driver = new RemoteWebDriver(new Uri($"http://127.0.0.1:{port}"), options);
    }

    public string Name { get; }

    public WebDriver Driver { get; }

    public static DrivenBrowser Chromium(string path)
    {
        var options = new ChromeOptions { BinaryLocation = path };
        options.AddArguments("--headless", "--disable-gpu", "--disable-background-networking", "--disable-component-update");
        options.AddArguments(Environment.IsPrivilegedProcess ? ["--no-sandbox"] : []);
        return new("Chromium", "chromedriver", options, "--silent");
    }

    /// <summary>It needs a display.</summary>
    public static DrivenBrowser WebKit(string miniBrowser) => new("WebKit", "WebKitWebDriver", new WebKitOptions(miniBrowser));

    public static void Until(string what, Func<bool> holds)
    {
        for (var waited = Stopwatch.StartNew(); !holds(); Thread.Sleep(50))
        {
            Visit.Require(waited.Elapsed < TimeSpan.FromSeconds(90), $"Waited in vain until {what}.");
        }
    }

    public void Dispose()
    {
        Driver.Dispose();
        server.Kill();
        server.Dispose();
    }

    private static bool Listens(int port)
    {
        try
        {
            using var client = new TcpClient("127.0.0.1", port);
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }

    private sealed class WebKitOptions : DriverOptions
    {
        public WebKitOptions(string miniBrowser) =>
            AddAdditionalOption(
                "webkitgtk:browserOptions",
                new Dictionary<string, object> { ["binary"] = miniBrowser, ["args"] = new List<string> { "--automation" } }
            );

        public override ICapabilities ToCapabilities() => GenerateDesiredCapabilities(isSpecificationCompliant: true).AsReadOnly();
    }
}
