using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using ParquetSharp;

namespace Wilks.Tables;

/// <summary>Turns the stored values of one flat Parquet column into numbers or cells, by its logical type.</summary>
internal abstract class ParquetColumn
{
    /// <summary>Set for a column of plain numbers.</summary>
    public double[]? Numbers { get; private init; }

    /// <summary>Set for any other.</summary>
    public Cell[]? Cells { get; private init; }

    /// <summary>The library throws at a logical type that is newer than itself.</summary>
    public static bool IsKnown(ColumnDescriptor column)
    {
        try
        {
            return column.LogicalType is not null;
        }
        catch (ArgumentOutOfRangeException)
        {
            return false;
        }
    }

    public static Storage StorageOf(ColumnDescriptor column) =>
        column.PhysicalType == PhysicalType.Float ? Storage.Single
        : column.LogicalType is Float16LogicalType ? Storage.Half
        : Storage.Double;

    public static ParquetColumn For(ColumnDescriptor column, int rows)
    {
        ParquetColumn OfNumbers<T>(Func<T, double> convert)
            where T : unmanaged
        {
            var numbers = new double[rows];
            return new Decoded<T, double>(numbers, convert, ColumnBlock.Null, column.MaxDefinitionLevel > 0) { Numbers = numbers };
        }

        ParquetColumn OfCells<T>(Func<T, Cell> convert)
            where T : unmanaged
        {
            var cells = new Cell[rows];
            return new Decoded<T, Cell>(cells, convert, default, column.MaxDefinitionLevel > 0) { Cells = cells };
        }

        LogicalType logical = column.LogicalType;
        int length = column.TypeLength;
        int scale = logical is DecimalLogicalType decimals ? decimals.Scale : 0;
        double unit = Math.Pow(10, scale);
        bool isUnsigned = logical is IntLogicalType { IsSigned: false };
        return (column.PhysicalType, logical) switch
        {
            (PhysicalType.Double, _) => OfNumbers<double>(value => value),
            (PhysicalType.Float, _) => OfNumbers<float>(value => value),
            (PhysicalType.Boolean, _) => OfCells<bool>(value => Cell.OfValue(value)),
            (PhysicalType.Int32, DateLogicalType) => OfCells<int>(days => Cell.OfTime(1970, days * 86_400.0)),
            (PhysicalType.Int32, TimeLogicalType) => OfCells<int>(milliseconds => Cell.OfDuration(milliseconds / 1e3)),
            (PhysicalType.Int32, _) => OfNumbers<int>(value => (isUnsigned ? (uint)value : (long)value) / unit),
            (PhysicalType.Int64, TimeLogicalType time) => OfCells<long>(ticks => Cell.OfDuration(ticks / PerSecond(time.TimeUnit))),
            (PhysicalType.Int64, TimestampLogicalType moment) => OfCells<long>(ticks =>
                Cell.OfTime(1970, ticks / PerSecond(moment.TimeUnit))
            ),
            (PhysicalType.Int64, DecimalLogicalType) => OfNumbers<long>(value => Scaled(value, scale, unit)),
            (PhysicalType.Int64, _) => OfCells<long>(value => isUnsigned ? Cell.OfWhole((ulong)value) : Cell.OfWhole(value)),
            (PhysicalType.Int96, _) => OfCells<Int96>(JulianMoment),
            (PhysicalType.ByteArray, DecimalLogicalType) => OfNumbers<ByteArray>(value =>
                Scaled(Whole(Bytes(value.Pointer, value.Length)), scale, unit)
            ),
            (PhysicalType.ByteArray, _) => OfCells<ByteArray>(value => Cell.OfBytes(Bytes(value.Pointer, value.Length))),
            (_, DecimalLogicalType) => OfNumbers<FixedLenByteArray>(value => Scaled(Whole(Bytes(value.Pointer, length)), scale, unit)),
            (_, Float16LogicalType) => OfNumbers<FixedLenByteArray>(value =>
                (double)BinaryPrimitives.ReadHalfLittleEndian(Bytes(value.Pointer, length))
            ),
            (_, UuidLogicalType) => OfCells<FixedLenByteArray>(value =>
                Cell.OfValue(new Guid(Bytes(value.Pointer, length), bigEndian: true))
            ),
            _ => OfCells<FixedLenByteArray>(value => Cell.OfBytes(Bytes(value.Pointer, length))),
        };
    }

    /// <summary>Decodes the next so many rows.</summary>
    public abstract void Read(ColumnReader chunk, int count);

    private static unsafe ReadOnlySpan<byte> Bytes(nint pointer, int length) => new((void*)pointer, length);

    private static BigInteger Whole(ReadOnlySpan<byte> bigEndian) => new(bigEndian, isBigEndian: true);

    /// <summary>The double nearest to a decimal. One division gives it only where both numbers are exact.</summary>
    private static double Scaled(BigInteger whole, int scale, double unit)
    {
        const int LargestExactPower = 22;
        return scale <= LargestExactPower && BigInteger.Abs(whole) <= 1L << 53
            ? (double)whole / unit
            : double.Parse(FormattableString.Invariant($"{whole}E{-scale}"), System.Globalization.CultureInfo.InvariantCulture);
    }

    private static double PerSecond(TimeUnit unit) =>
        unit switch
        {
            TimeUnit.Millis => 1e3,
            TimeUnit.Micros => 1e6,
            _ => 1e9,
        };

    /// <summary>Spark's and Impala's timestamp: nanoseconds, and then the Julian day.</summary>
    private static Cell JulianMoment(Int96 value)
    {
        const double DayOf1970 = 2_440_588;
        return Cell.OfTime(1970, ((value.C - DayOf1970) * 86_400) + ((((long)value.B << 32) | (uint)value.A) / 1e9));
    }

    private sealed class Decoded<TStored, TValue>(TValue[] values, Func<TStored, TValue> convert, TValue missing, bool isOptional)
        : ParquetColumn
        where TStored : unmanaged
    {
        private readonly TStored[] stored = new TStored[values.Length];
        private readonly short[] levels = new short[values.Length];

        /// <summary>Only values that are present are stored. Those that point into a page last until the next batch is read.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Read(ColumnReader chunk, int count)
        {
            for (int done = 0, rows; done < count; done += rows)
            {
                rows = (int)
                    ((ColumnReader<TStored>)chunk).ReadBatch(count - done, isOptional ? levels : null, null, stored, out long present);
                ByteReader.Require(rows > 0, "a column ends too early");
                Span<TValue> target = values.AsSpan(done, rows);
                if (present == rows && stored is TValue[] unchanged)
                {
                    unchanged.AsSpan(0, rows).CopyTo(target);
                    continue;
                }

                for (int row = 0, next = 0; row < rows; row++)
                {
                    target[row] = isOptional && levels[row] == 0 ? missing : convert(stored[next++]);
                }
            }
        }
    }
}
