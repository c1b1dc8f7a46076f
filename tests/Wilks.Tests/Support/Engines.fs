/// Real engines: DuckDB and SQLite in this process, and the servers that .ci/engines starts, when it has.
module internal Wilks.Tests.Engines

open System
open System.Data.Common
open System.Net.Http
open Wilks

[<NoComparison; NoEquality>]
type Engine =
    {
        Name: string
        Dialect: SqlDialect
        /// Its integer, decimal, single and double types.
        Types: string list
        /// Makes a table of a text column and score columns, from rows of literals.
        Create: string -> (string * string) list -> string list list -> unit
        Summarise: string -> ReadOptions -> Summary
    }

let execute (connection: DbConnection) (sql: string) =
    use command = connection.CreateCommand(CommandText = sql)
    command.ExecuteNonQuery() |> ignore

let openDuckDb () =
    let connection = new DuckDB.NET.Data.DuckDBConnection "DataSource=:memory:"
    connection.Open()
    connection :> DbConnection

let openSqlite () =
    let connection = new Microsoft.Data.Sqlite.SqliteConnection "Data Source=:memory:"
    connection.Open()
    connection :> DbConnection

let private values (rows: string list list) =
    String.Join(", ", [ for row in rows -> $"""({String.Join(", ", row)})""" ])

let private inDoubleQuotes (name: string) = "\"" + name.Replace("\"", "\"\"") + "\""

let private connected name dialect (connection: Lazy<DbConnection>) =
    {
        Name = name
        Dialect = dialect
        Types = [ "BIGINT"; "DECIMAL(15, 3)"; "REAL"; "DOUBLE PRECISION" ]
        Create =
            fun table columns rows ->
                let declared = String.Join(", ", [ for column, kind in columns -> $"{inDoubleQuotes column} {kind}" ])

                lock connection (fun () ->
                    execute
                        connection.Value
                        $"CREATE TABLE {inDoubleQuotes table} ({declared}); INSERT INTO {inDoubleQuotes table} VALUES {values rows}")
        Summarise =
            fun table options -> lock connection (fun () -> Summary.ofDatabase options dialect table connection.Value)
    }

let private setting name = Option.ofObj (Environment.GetEnvironmentVariable name)

let openPostgres =
    setting "WILKS_POSTGRES"
    |> Option.map (fun address () ->
        let connection = new Npgsql.NpgsqlConnection(address)
        connection.Open()
        connection :> DbConnection)

/// The rows are dealt to two shards, and read through a Distributed table.
let private clickHouse (shards: string array) =
    let client = new HttpClient(new HttpClientHandler(UseProxy = false))
    let quote (name: string) = "`" + name.Replace("\\", "\\\\").Replace("`", "\\`") + "`"

    let post (shard: string) (sql: string) =
        use reply = client.PostAsync(shard, new StringContent(sql)).Result
        let text = reply.Content.ReadAsStringAsync().Result
        if reply.IsSuccessStatusCode then text else failwith text

    let create (table: string) (columns: (string * string) list) (rows: string list list) =
        let nullable (kind: string) = $"""Nullable({kind.Replace("VARCHAR", "String")})"""
        let declared = String.Join(", ", [ for column, kind in columns -> $"{quote column} {nullable kind}" ])
        let local = $"part_{Guid.NewGuid():N}"

        for shard, own in Seq.zip shards (List.splitInto 2 rows) do
            post shard $"CREATE TABLE {local} ({declared}) ENGINE = Memory" |> ignore
            post shard $"INSERT INTO {local} VALUES {values own}" |> ignore

            post shard $"CREATE TABLE {quote table} AS {local} ENGINE = Distributed(pair, default, {local})"
            |> ignore

    {
        Name = "ClickHouse"
        Dialect = SqlDialect.ClickHouse
        Types = [ "Int64"; "Decimal(15, 3)"; "Float32"; "Float64" ]
        Create = create
        Summarise =
            fun table options ->
                read (post shards[0] (Summary.SqlFor(SqlDialect.ClickHouse, table, options) + " FORMAT CSVWithNames"))
    }

/// The engines whose tests are skipped.
let absent =
    [
        for name, variable in [ "PostgreSQL", "WILKS_POSTGRES"; "ClickHouse", "WILKS_CLICKHOUSE" ] do
            if (setting variable).IsNone then
                connected name SqlDialect.Standard (lazy (failwith $"{name} is not running"))
    ]

let all: Engine list =
    [
        connected "DuckDB" SqlDialect.DuckDb (lazy (openDuckDb ()))
        connected "DuckDB in standard SQL" SqlDialect.Standard (lazy (openDuckDb ()))
        connected "SQLite" SqlDialect.Sqlite (lazy (openSqlite ()))

        for connect in Option.toList openPostgres do
            connected "PostgreSQL" SqlDialect.Postgres (lazy (connect ()))
            connected "PostgreSQL in standard SQL" SqlDialect.Standard (lazy (connect ()))

        for shards in Option.toList (setting "WILKS_CLICKHOUSE") do
            clickHouse (shards.Split ',')
    ]
