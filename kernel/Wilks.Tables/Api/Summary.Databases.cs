using System.Data.Common;
using Wilks.Tables;

namespace Wilks;

public sealed partial class Summary
{
    /// <summary>One SELECT that has an engine reduce a table where it lies. Its result, as CSV or Parquet, is a file that <see cref="FromFile"/> reads.</summary>
    /// <param name="dialect">The engine's kind of SQL.</param>
    /// <param name="table">A table or view. Dots separate its schema; write \. for a dot inside a name.</param>
    /// <param name="options">The score columns, and any group and missing codes. Names are quoted, so their case may matter.</param>
    /// <exception cref="DesignException">No columns are named, or a name cannot be used.</exception>
    /// <exception cref="InputException">There are more columns than the dialect allows, or an option cannot apply.</exception>
    /// <exception cref="ArgumentNullException">An argument is null.</exception>
    public static string SqlFor(SqlDialect dialect, string table, ReadOptions options)
    {
        ArgumentNullException.ThrowIfNull(table);
        ArgumentNullException.ThrowIfNull(options);
        return options.Listwise
            ? throw new DesignException($"{Remedy.Listwise} belongs to reading the result, not to the query. Leave it out here.")
            : SqlText.Select(dialect, table, Applicability.OrDefault(options));
    }

    /// <summary>Runs the query of <see cref="SqlFor"/>, with no time limit. Only sums cross the connection, so the summary has no rows.</summary>
    /// <param name="connection">An open connection. It is left open, unless its driver must close it to stop a cancelled query.</param>
    /// <param name="dialect">The engine's kind of SQL.</param>
    /// <param name="table">A table or view. Dots separate its schema; write \. for a dot inside a name.</param>
    /// <param name="options">The score columns, and any group, missing codes and token.</param>
    /// <exception cref="DesignException">No columns are named, or a name cannot be used.</exception>
    /// <exception cref="InputException">The engine refused the query, the table holds NaN, or an option cannot apply.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    /// <exception cref="ArgumentNullException">An argument is null.</exception>
    public static Summary FromDatabase(DbConnection connection, SqlDialect dialect, string table, ReadOptions options)
    {
        ArgumentNullException.ThrowIfNull(connection);
        ArgumentNullException.ThrowIfNull(options);
        string query = SqlFor(dialect, table, options with { Listwise = false });
        if (connection.State != System.Data.ConnectionState.Open)
        {
            throw new InputException(table, "the connection is not open. Open it first.");
        }

        using DbCommand command = connection.CreateCommand();
        (command.CommandText, command.CommandTimeout) = (query, 0);

        // An engine ignores a request to cancel that comes before it has started, so the request is repeated.
        using var canceller = new Timer(_ => TryCancel(command));
        using CancellationTokenRegistration cancelling = options.Cancellation.Register(() => canceller.Change(0, 200));
        try
        {
            options.Cancellation.ThrowIfCancellationRequested();

            // Npgsql sends only one request, which the server may drop. In this call alone it then gives up the connection.
            using DbDataReader reader = command.ExecuteReaderAsync(options.Cancellation).GetAwaiter().GetResult();
            Summary summary = SqlResult.Read(
                DatabaseTable.Of(reader).Rows,
                new Provenance(table),
                new() { Listwise = options.Listwise, Cancellation = options.Cancellation },
                isText: false
            );
            options.Progress?.Report(1);
            return summary;
        }
        catch (Exception failure) when (options.Cancellation.IsCancellationRequested)
        {
            throw new OperationCanceledException("The query was cancelled.", failure, options.Cancellation);
        }
        catch (DbException failure)
        {
            string said = Phrases.Printable(Phrases.Shorten(failure.Message.Split('\n')[0].TrimEnd('.'), 300));
            throw new InputException(
                table,
                $"the engine refused the query ({said}). Check the dialect and the names, and that the scores are finite numbers.",
                cause: failure
            );
        }
    }

    private static void TryCancel(DbCommand command)
    {
        try
        {
            command.Cancel();
        }
        catch (Exception failure) when (failure is DbException or InvalidOperationException or NotSupportedException)
        {
            // The query has ended meanwhile, or the driver cannot stop it. The token is looked at again when it returns.
        }
    }
}
