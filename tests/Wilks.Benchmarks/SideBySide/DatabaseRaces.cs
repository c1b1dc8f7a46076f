using System.Data.Common;
using System.Diagnostics;

namespace Wilks.Benchmarks;

/// <summary>An engine's own reduction against pulling its rows. The servers are those of .ci/engines, if it runs this.</summary>
internal static class DatabaseRaces
{
    private const int Rows = 20_000_000;

    private static readonly string[] Columns = Scores.Names(10);
    private static readonly ReadOptions Options = new() { Columns = Columns };

    public static void Run()
    {
        Console.WriteLine(
            "\n| 20,000,000 × 10 | reduced there | bytes | client allocates | rows pulled | bytes |\n|---|---|---|---|---|---|"
        );
        using var duck = new DuckDB.NET.Data.DuckDBConnection("DataSource=:memory:");
        OverConnection("DuckDB", SqlDialect.DuckDb, duck, $"range({Rows})");
        if (Environment.GetEnvironmentVariable("WILKS_POSTGRES") is { } address)
        {
            using var postgres = new Npgsql.NpgsqlConnection(address);
            OverConnection("PostgreSQL", SqlDialect.Postgres, postgres, $"(SELECT generate_series(1, {Rows})) numbers");
        }

        if (Environment.GetEnvironmentVariable("WILKS_CLICKHOUSE") is { } shards)
        {
            OverHttp(shards.Split(','));
        }
    }

    private static void OverConnection(string name, SqlDialect dialect, DbConnection connection, string numbers)
    {
        DbDataReader Query(string sql)
        {
            DbCommand command = connection.CreateCommand();
            (command.CommandText, command.CommandTimeout) = (sql, 0);
            return command.ExecuteReader();
        }

        connection.Open();
        string scores = string.Join(", ", Columns.Select(column => $"floor(1000 * random()) AS {column}"));
        Query($"CREATE {(dialect == SqlDialect.Postgres ? "UNLOGGED " : "")}TABLE scores AS SELECT {scores} FROM {numbers}").Dispose();
        Query("ANALYZE scores").Dispose();
        Report(
            name,
            () => Summary.FromDatabase(connection, dialect, "scores", Options),
            () =>
            {
                using DbDataReader reader = Query("SELECT * FROM scores");
                return Summary.FromReader(reader, Options);
            }
        );
        Query("DROP TABLE scores").Dispose();
    }

    private static void OverHttp(string[] shards)
    {
        using var client = new HttpClient(new HttpClientHandler { UseProxy = false }) { Timeout = Timeout.InfiniteTimeSpan };
        Stream Query(string shard, string sql)
        {
            using var request = new HttpRequestMessage(HttpMethod.Post, shard) { Content = new StringContent(sql) };
            return client.Send(request, HttpCompletionOption.ResponseHeadersRead).EnsureSuccessStatusCode().Content.ReadAsStream();
        }

        void OnEach(string sql) => Array.ForEach(shards, shard => Query(shard, sql).CopyTo(Stream.Null));
        Summary Read(string sql) => Summary.FromStream(Query(shards[0], sql + " FORMAT CSVWithNames"), "scores", Options);
        string scores = string.Join(", ", Columns.Select((column, j) => $"toFloat64(rand({j}) % 1000) AS {column}"));
        OnEach($"CREATE TABLE own ENGINE = Log AS SELECT {scores} FROM numbers({Rows / 2})");
        OnEach("CREATE TABLE scores AS own ENGINE = Distributed(pair, default, own)");
        Report(
            "ClickHouse, two shards",
            () => Read(Summary.SqlFor(SqlDialect.ClickHouse, "scores", Options)),
            () => Read("SELECT * FROM scores")
        );
        OnEach("DROP TABLE scores");
        OnEach("DROP TABLE own");
    }

    private static void Report(string name, Func<Summary> reduce, Func<Summary> pull)
    {
        (Summary reduced, double seconds, long moved, long allocated) = Measure(reduce);
        (Summary pulled, double pullSeconds, long pulledBytes, _) = Measure(pull);
        double Statistic(Summary data) => Symmetry.Test(data, settings: new Settings { Calibrate = false }).Headline.Criterion;
        Race.Compare(name, Statistic(reduced), Statistic(pulled), 1e-9);
        Console.WriteLine(
            $"| {name} | {Race.Show(seconds)} | {moved:N0} | {allocated / 1e6:F1} MB | {Race.Show(pullSeconds)} | {pulledBytes:N0} |"
        );
    }

    /// <summary>The bytes are all that crossed the loopback interface: both ways, and between the shards.</summary>
    private static (Summary Result, double Seconds, long Bytes, long Allocated) Measure(Func<Summary> work)
    {
        static long Sent() =>
            System
                .Net.NetworkInformation.NetworkInterface.GetAllNetworkInterfaces()
                .Single(link => link.Name == "lo")
                .GetIPStatistics()
                .BytesSent;
        (long sent, long allocated, long start) = (Sent(), GC.GetTotalAllocatedBytes(), Stopwatch.GetTimestamp());
        Summary result = work();
        (double seconds, allocated) = (Stopwatch.GetElapsedTime(start).TotalSeconds, GC.GetTotalAllocatedBytes() - allocated);
        return (result, seconds, Sent() - sent, allocated);
    }
}
