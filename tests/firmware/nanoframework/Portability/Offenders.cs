using System;

namespace FcrController.Portable.Tests.Portability;

/// <summary>Each nested type breaks one ban, in one way.</summary>
internal static class Offenders
{
    internal enum Colour
    {
        Red,
    }

    internal interface IWithBody
    {
        int Answer() => 42;
    }

    internal sealed class GenericType<T>;

    internal static class GenericMethod
    {
        public static T Same<T>(T value) => value;
    }

    internal static class GenericCall
    {
        public static int Call() => GenericMethod.Same(1);
    }

    internal static class GenericDelegate
    {
        public static object Make(int value) => new Func<int>(() => value);
    }

    internal static class Rectangle
    {
        public static object Make() => new int[2, 3];
    }

    internal static class UnsignedParameter
    {
        public static long Widen(uint value) => (int)value;
    }

    internal static class UnsignedCast
    {
        public static long Widen(int value) => (uint)value;
    }

    internal static class UnsignedShift
    {
        public static int Halve(int value) => value >>> 1;
    }

    internal static class Source
    {
        public static readonly int[] Values = [1, 2, 3, 4];

        public static int First() => Values[0];
    }

    internal static class StaticFromField
    {
        public static readonly int Copy = Source.Values[0];
    }

    internal static class StaticFromCall
    {
        public static readonly int Copy = Source.First();
    }

    internal static class CheckedSum
    {
        public static int Add(int a, int b) => checked(a + b);
    }

    internal static class CheckedCast
    {
        public static int Narrow(long value) => checked((int)value);
    }

    internal static class EnumToString
    {
        public static string Name(Colour colour) => colour.ToString();
    }

    internal static class EnumInSentence
    {
        public static string Name(Colour colour) => "It is " + colour;
    }

    internal static class NotANumber
    {
        public static double Missing() => double.NaN;
    }

    internal static class ZeroDivisor
    {
        public static double Divide(double value) => value / 0;
    }

    internal static class UnfilledStrings
    {
        public static string[] Make() => new string[3];
    }
}
