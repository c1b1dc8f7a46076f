using System.Diagnostics.CodeAnalysis;
using System.Reflection;

namespace Wilks.Tables;

/// <summary>A program's records or objects: one row for each, and one column for each public property or field.</summary>
internal static class ObjectTable
{
    public const DynamicallyAccessedMemberTypes Members =
        DynamicallyAccessedMemberTypes.PublicProperties | DynamicallyAccessedMemberTypes.PublicFields;

    public static CellTable Of<[DynamicallyAccessedMembers(Members)] T>(IEnumerable<T> records, string source)
    {
        const BindingFlags Public = BindingFlags.Public | BindingFlags.Instance;
        IEnumerable<Member> properties = typeof(T)
            .GetProperties(Public)
            .Where(property => property.GetMethod?.IsPublic == true && property.GetIndexParameters().Length == 0)
            .Select(property => new Member(property.Name, property.PropertyType, property.GetValue));
        Member[] members =
        [
            .. properties,
            .. typeof(T).GetFields(Public).Select(field => new Member(field.Name, field.FieldType, field.GetValue)),
        ];
        if (members.Length == 0)
        {
            throw new InputException(
                source,
                $"the type {typeof(T).Name} has no public properties or fields. Pass a sequence of the records' own type."
            );
        }

        CellRow Row(T record, int index) =>
            new(
                index + 1,
                Array.ConvertAll(members, member =>
                    record is null ? throw new ArgumentNullException(nameof(records), "A record is null.") : member.Of(record)
                )
            );
        return new CellTable(Array.ConvertAll(members, member => new ColumnHead(member.Name, StorageOf(member.Type))), records.Select(Row));
    }

    public static Storage StorageOf(Type? type)
    {
        Type? stored = type?.GenericTypeArguments is [Type wrapped] ? wrapped : type;
        return stored == typeof(float) ? Storage.Single
            : stored == typeof(Half) ? Storage.Half
            : Storage.Double;
    }

    private sealed record Member(string Name, Type Type, Func<object, object?> Get)
    {
        private readonly bool isOption = Type.Name is "FSharpOption`1" or "FSharpValueOption`1";

        public Cell Of(object record) => Cell.OfValue(isOption ? Unwrap(Get(record)) : Get(record));

        /// <summary>F#'s None is null, and its ValueNone has the tag 0.</summary>
        [UnconditionalSuppressMessage("Trimming", "IL2075", Justification = "A program that makes options keeps their members.")]
        private static object? Unwrap(object? option) =>
            option is null || option.GetType().GetProperty("Tag")?.GetValue(option) is 0
                ? null
                : option.GetType().GetProperty("Value")!.GetValue(option);
    }
}
