namespace Wilks.Tables;

/// <summary>One file of a table that has several. <paramref name="Keys"/> are the further cells that its folders give each of its rows.</summary>
internal sealed record Part(string Path, string[] Keys);
