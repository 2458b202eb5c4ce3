using System.Collections.Concurrent;
using System.Reflection;
using System.Reflection.Emit;
using TagPS.Data;
using TagPS.Files;

namespace TagPS.Commands;

/// <summary>
/// Gives records a real property for each of their file's other columns, by making one small subclass for each set of
/// columns. Note properties would do the same at a cost for every cell, which is what makes Import-Csv slow.
/// </summary>
internal static class RecordShapes
{
    private static readonly ConcurrentDictionary<string, Func<TagRecord, TagRecord>> Shapes = new();

    public static IEnumerable<TagRecord> Records(RecordFile file) => file.OtherColumns.ToArray() is [_, ..] columns
        ? file.Records().Select(Shapes.GetOrAdd(string.Join('\0', columns), _ => Define(columns)))
        : file.Records();

    private static Func<TagRecord, TagRecord> Define(string[] columns)
    {
        var module = AssemblyBuilder.DefineDynamicAssembly(new AssemblyName("TagPS.Records"), AssemblyBuilderAccess.Run).DefineDynamicModule("TagPS.Records");
        var type = module.DefineType("TagPS.Data.TagRecordWithColumns", TypeAttributes.Public | TypeAttributes.Sealed, typeof(TagRecord));

        // TagRecordWithColumns(TagRecord original) : base(original)
        var constructor = type.DefineConstructor(MethodAttributes.Private, CallingConventions.Standard, [typeof(TagRecord)]);
        var code = constructor.GetILGenerator();
        code.Emit(OpCodes.Ldarg_0);
        code.Emit(OpCodes.Ldarg_1);
        code.Emit(OpCodes.Call, typeof(TagRecord).GetConstructor(BindingFlags.Instance | BindingFlags.NonPublic, [typeof(TagRecord)])!);
        code.Emit(OpCodes.Ret);

        // static TagRecord Copy(TagRecord original) => new TagRecordWithColumns(original)
        code = type.DefineMethod("Copy", MethodAttributes.Public | MethodAttributes.Static, typeof(TagRecord), [typeof(TagRecord)]).GetILGenerator();
        code.Emit(OpCodes.Ldarg_0);
        code.Emit(OpCodes.Newobj, constructor);
        code.Emit(OpCodes.Ret);

        foreach (var column in columns)
        {
            // string <column> => GetColumn("<column>")
            var getter = type.DefineMethod("get_" + column, MethodAttributes.Public | MethodAttributes.SpecialName | MethodAttributes.HideBySig, typeof(string), []);
            code = getter.GetILGenerator();
            code.Emit(OpCodes.Ldarg_0);
            code.Emit(OpCodes.Ldstr, column);
            code.Emit(OpCodes.Call, typeof(TagRecord).GetMethod(nameof(TagRecord.GetColumn))!);
            code.Emit(OpCodes.Ret);
            type.DefineProperty(column, PropertyAttributes.None, CallingConventions.HasThis, typeof(string), []).SetGetMethod(getter);
        }
        return type.CreateType().GetMethod("Copy")!.CreateDelegate<Func<TagRecord, TagRecord>>();
    }
}
