namespace Wilks;

/// <summary>The kind of SQL that an engine speaks.</summary>
public enum SqlDialect
{
    /// <summary>Standard SQL, with names in double quotes.</summary>
    Standard,

    /// <summary>PostgreSQL.</summary>
    Postgres,

    /// <summary>ClickHouse, on one server or over shards.</summary>
    ClickHouse,

    /// <summary>DuckDB.</summary>
    DuckDb,

    /// <summary>SQLite, whose columns may hold text beside numbers.</summary>
    Sqlite,
}
