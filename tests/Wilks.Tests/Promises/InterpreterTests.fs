/// The browser's .NET 10 interpreter miscompiles one shape of code once a method is hot, and the page then never answers.
/// The shape is a conditional branch that falls through to a join while values wait on the stack.
/// F# gives it for && or || in the middle of an expression. Naming the condition first avoids it.
module Wilks.Tests.InterpreterTests

open System.Collections.Generic
open Expecto
open Mono.Cecil
open Mono.Cecil.Cil

/// How many values an instruction adds to the stack.
let private growth (step: Instruction) =
    let count (behaviour: StackBehaviour) =
        match behaviour with
        | StackBehaviour.Pop0
        | StackBehaviour.Push0 -> 0
        | _ -> (string behaviour).Split('_').Length

    match step.Operand with
    | :? IMethodSignature as called when step.OpCode.FlowControl = FlowControl.Call ->
        let isNew = step.OpCode = OpCodes.Newobj
        let gives = isNew || called.ReturnType.GetElementType().FullName <> "System.Void"
        (if gives then 1 else 0) - called.Parameters.Count - (if called.HasThis && not isNew then 1 else 0)
    | _ -> count step.OpCode.StackBehaviourPush - count step.OpCode.StackBehaviourPop

let private targets (step: Instruction) =
    match step.Operand with
    | :? Instruction as one -> [| one |]
    | :? (Instruction array) as several -> several
    | _ -> [||]

let private hasTheShape (body: MethodBody) =
    let joins, depths = HashSet(Seq.collect targets body.Instructions), Dictionary<Instruction, int>()

    let after (before: int) (step: Instruction) =
        let depth = max 0 (depths.GetValueOrDefault(step, before) + growth step)
        targets step |> Array.iter (fun target -> depths[target] <- depth)

        let goesOn =
            not (List.contains step.OpCode.FlowControl [ FlowControl.Branch; FlowControl.Return; FlowControl.Throw ])

        (step, depth), (if goesOn then depth else 0)

    Seq.mapFold after 0 body.Instructions
    |> fst
    |> Seq.exists (fun (step, depth) ->
        step.OpCode.FlowControl = FlowControl.Cond_Branch
        && step.OpCode <> OpCodes.Switch
        && depth > 0
        && joins.Contains step.Next)

let private methodsWithTheShape (known: System.Type) =
    use compiled = ModuleDefinition.ReadModule known.Assembly.Location

    [
        for method in compiled.GetTypes() |> Seq.collect _.Methods do
            if method.HasBody && hasTheShape method.Body then
                $"{method.DeclaringType.Name}.{method.Name}"
    ]

[<Tests>]
let tests =
    test "the domain has no branch that the browser's interpreter miscompiles" {
        Expect.isNonEmpty (methodsWithTheShape typeof<Wilks.Summary>) "The shape is found in C#, where it does no harm"
        let found = methodsWithTheShape typeof<Wilks.Hypothesis>
        Expect.isEmpty found $"Name the condition first in %A{found}"
    }
