namespace Wilks.Benchmarks;

/// <summary>The programs that are raced, each built once for a run.</summary>
internal static class Builds
{
    private const string ReleasedCommit = "8cf58e6";

    private static readonly Lazy<string> LazyTool = new(Install),
        LazyReleased = new(PublishReleased),
        LazyNative = new(() => Publish(Inputs.Root, "native"));

    /// <summary>The .NET tool, packed and installed.</summary>
    public static string Tool => Given("WILKS_TOOL") ?? LazyTool.Value;

    /// <summary>The native program of the latest release.</summary>
    public static string Released => Given("WILKS_RELEASED") ?? LazyReleased.Value;

    public static string Native => Given("WILKS_NATIVE") ?? LazyNative.Value;

    private static string? Given(string variable) => Environment.GetEnvironmentVariable(variable);

    private static string Fresh(string name)
    {
        string folder = Path.Join(Inputs.Folder, name);
        if (Directory.Exists(folder))
        {
            Directory.Delete(folder, recursive: true);
        }

        return folder;
    }

    private static string Publish(string root, string name)
    {
        string folder = Fresh(name);
        _ = Race.Run(
            "dotnet",
            ["publish", Path.Join(root, "scripts", "Wilks.Cli"), "-p:PublishProfile=native", "-o", folder, "--disable-build-servers"]
        );
        return Path.Join(folder, "wilks");
    }

    private static string PublishReleased()
    {
        DirectoryInfo source = Directory.CreateTempSubdirectory("wilks-released-");
        _ = Race.Run("sh", ["-c", "git -C \"$0\" archive $1 | tar -x -C \"$2\"", Inputs.Root, ReleasedCommit, source.FullName]);
        string program = Publish(source.FullName, "released");
        source.Delete(recursive: true);
        return program;
    }

    /// <summary>A version of its own keeps an earlier build in the package cache from being installed instead.</summary>
    private static string Install()
    {
        string folder = Fresh("tool"),
            feed = Path.Join(folder, "feed"),
            version = $"0.0.0-b{DateTime.UtcNow:yyyyMMddHHmmss}";
        _ = Race.Run(
            "dotnet",
            ["pack", Path.Join(Inputs.Root, "scripts", "Wilks.Cli"), "-o", feed, $"-p:PackageVersion={version}", "--disable-build-servers"]
        );
        _ = Race.Run("dotnet", ["tool", "install", "Wilks.Cli", "--tool-path", folder, "--source", feed, "--version", version]);
        return Path.Join(folder, "wilks");
    }
}
