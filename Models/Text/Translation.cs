namespace ContinuationKit;

/// <summary>The second pass over model text: gives its statements to a <see cref="ModelBuilder"/>.</summary>
internal sealed class Translation(Outline outline, Scope scope)
{
    private readonly ModelBuilder builder = new();
    private readonly List<Expr> formulas = [];
    private readonly StartCheck starts = new(scope.Ambiguities);
    private readonly HashSet<(string Name, Expr Value)> reported = [];
    private readonly Dictionary<string, int> repeats = [];
    private readonly List<Statement> circles = [];
    private bool isForced;

    public ModelDefinition Build(string file, string name)
    {
        var populations = outline.Statements.FindAll(statement => statement.Kind == StatementKind.Population);
        if (populations.Count > Limits.Populations)
            throw populations[^1].Name.Error($"the model has too many populations: the limit is {Limits.Populations}.");
        scope.HasPopulation = populations.Count > 0;
        foreach (var statement in outline.Statements)
            Register(statement);
        foreach (var statement in outline.Statements)
            Declare(statement);
        foreach (var trait in outline.Statements.FindAll(statement => statement.Kind == StatementKind.Trait))
        {
            builder.Place = trait.Name.Place;
            trait.Value = builder.Trait(PopulationOf(trait.Owner!), trait.Name.Text, atBirth: 0);
        }
        if (outline.Habits.Apply)
            scope.OpenCircle = OpenCircle;
        foreach (var statement in outline.Statements)
            Define(statement);
        foreach (var statement in circles)
        {
            builder.Place = statement.Name.Place;
            builder.Renewal(statement.Value!, Right(statement));
        }
        DefineAlgebraic();
        builder.Place = new(file, 1, 1);
        var definition = builder.Build(name, new(builder.Place));
        new NameCheck(outline, scope, starts).Run();
        starts.Run(definition, outline.HasDelayOption);
        if (outline.Habits.Apply)
            XppautDelays.Note(definition, outline.LongestDelay, scope.Ambiguities);
        outline.Ignored.CheckOptions(scope.Values, usesTime: formulas.Exists(formula => formula.Holds(Uses.Time)));
        return definition with
        {
            AgeRefinement = outline.AgeRefinement,
            Doubts = [.. scope.Ambiguities.ToDoubts(), .. definition.Doubts],
            Notes = scope.Ambiguities.ToNotes() is [_, ..] notes && CouldRunInXppaut(definition) ? notes : [],
        };
    }

    private bool CouldRunInXppaut(ModelDefinition definition) =>
        !outline.Statements.Exists(s => s.Kind is StatementKind.Population or StatementKind.Forcing or StatementKind.Nonnegative)
        && !Graph.PostOrder(definition.Expressions()).Exists(node => node.Op is Op.Conv or Op.Threshold);

    private void Register(Statement statement)
    {
        var name = statement.Name;
        if (statement.Kind is StatementKind.Function)
            scope.Functions.Add(statement);
        else if (statement.Kind is StatementKind.Aux && scope.Aux.Exactly(name.Text) is null)
            scope.Aux.Add(statement);
        else if (statement.Kind is StatementKind.Aux || !statement.Declares)
            return;
        else if (name.Kind == TokenKind.Name && (name.Text == "t" || name.Text == "age" && scope.HasPopulation))
            throw name.Error($"{name} is the {(name.Text == "t" ? "time" : "age")}, and cannot be declared. "
                + "Choose another name.");
        else
            scope.Values.Add(statement);
    }

    private void Declare(Statement statement)
    {
        var name = statement.Name;
        builder.Place = name.Place;
        switch (statement.Kind)
        {
            case StatementKind.Parameter:
                statement.Value = builder.Parameter(name.Text, ParameterValue(statement));
                break;
            case StatementKind.Rate or StatementKind.Renewal or StatementKind.Solved:
                statement.Value = builder.State(name.Text);
                scope.AddState(name);
                if (outline.HasDelayOption)
                    builder.History(statement.Value, 0);
                break;
            case StatementKind.Population:
                statement.Population = builder.Population(name.Text);
                statement.Value = statement.Population.Births;
                scope.AddState(name);
                break;
        }
    }

    private double ParameterValue(Statement statement)
    {
        var name = statement.Name;
        if (outline.Habits.Apply && UsesVariable(statement.Body))
            statement = new(statement.Kind, name, outline.Habits.Cut(name, statement.Body, "uses other names (that needs '!')"));
        var value = scope.Read(statement);
        starts.NoteIfFormula(statement, value);
        return value.IsConstant ? value.Value : throw name.Error($"the value of {name} must be a number. "
            + $"For a derived parameter, write '!{name.Text} = formula'.");
    }

    // A declared Pi or Exp does not stand for the pi or the exp(…) of a formula, nor an I for the i' of a sum.
    private bool UsesVariable(Token[] body) => body.Where((token, at) => token.IsName && body[at + 1].Text is not ("(" or "'")
        && (scope.BuiltIn(token.Text) is null ? scope.Values.Find(token.Text) : scope.Values.Exactly(token.Text))
            is { Kind: not StatementKind.Quantity }).Any();

    // XPPAUT takes a quantity that it has not reached yet from its last evaluation, and so iterates quantities in a circle.
    private Expr OpenCircle(Statement quantity, string circle)
    {
        var name = quantity.Name;
        scope.Ambiguities.Add(name, $"{name} is defined by itself ({circle}), and is read as the solution of those equations, "
            + $"which XPPAUT nears by iteration. If that is meant, write '{name.Text}(t) = …'.");
        scope.AddState(name);
        circles.Add(quantity);
        return builder.State(name.Text);
    }

    // Together the equations determine the unknowns, so they may be paired in any way.
    private void DefineAlgebraic()
    {
        var unknowns = outline.Statements.FindAll(statement => statement.Kind == StatementKind.Solved);
        var equations = outline.Statements.FindAll(statement => statement.Kind == StatementKind.Algebraic);
        if (equations.Count > unknowns.Count)
            throw equations[unknowns.Count].Name.Error("this algebraic equation has no unknown. Name one, as in 'solve y=1'.");
        if (unknowns.Count > equations.Count && unknowns[equations.Count].Name is var spare)
            throw spare.Error($"{spare} has no algebraic equation. Write one line '0 = …' for each unknown.");
        foreach (var (unknown, equation) in unknowns.Zip(equations))
        {
            builder.Place = unknown.Name.Place;
            builder.Algebraic(unknown.Value!, Right(equation));
        }
    }

    private void Define(Statement statement)
    {
        var name = statement.Name;
        builder.Place = name.Place;
        switch (statement.Kind)
        {
            case StatementKind.Quantity:
                if (scope.ValueOf(statement, name).Holds(Uses.Solution | Uses.Time) && statement.IsDerived)
                    scope.Ambiguities.Add(name, $"{name} is read as a quantity that changes along a solution. XPPAUT computes a "
                        + "line with '!' once, before the run. Remove the '!', or use only parameters.");
                if (statement.IsNumber)
                    starts.NoteIfFormula(statement, statement.Value!);
                break;
            case StatementKind.Aux:
                DefineAux(name, scope.ValueOf(statement, name));
                break;
            case StatementKind.Rate when statement.IsNext || outline.IsDiscrete:
                builder.Next(statement.Value!, Right(statement));
                break;
            case StatementKind.Rate:
                builder.Rate(statement.Value!, Right(statement));
                break;
            case StatementKind.Renewal:
                builder.Renewal(statement.Value!, Right(statement));
                break;
            case StatementKind.Trait:
                builder.AtBirth(statement.Value!, Right(statement));
                break;
            case StatementKind.Growth:
                builder.Rate(scope.Values.Exactly(name.Text)!.Value!, Right(statement));
                break;
            case StatementKind.Births:
                builder.Births(PopulationOf(name), Right(statement));
                break;
            case StatementKind.Death:
                builder.Death(PopulationOf(name), Right(statement));
                break;
            case StatementKind.Initial:
                builder.Initial(StateOf(name), Start(statement));
                break;
            case StatementKind.History:
                builder.History(StateOf(name), Start(statement));
                break;
            case StatementKind.Nonnegative:
                builder.Nonnegative(StateOf(name));
                break;
            case StatementKind.Angle when statement.IsOption
                && scope.Values.Resolve(name) is null or { Kind: StatementKind.Parameter or StatementKind.Quantity }:
                scope.Ambiguities.Add(name, $"the option 'fold' is ignored, as in XPPAUT, since {name} is no state.");
                break;
            case StatementKind.Angle:
                builder.Angle(StateOf(name), Turn(statement.Body.Length > 0 ? statement : outline.Angles.UsualTurn));
                break;
            case StatementKind.Forcing:
                builder.Forcing(isForced ? throw name.Error("the forcing period is given twice.") : Right(statement));
                isForced = true;
                break;
        }
    }

    private Expr Right(Statement statement)
    {
        var value = scope.Read(statement);
        formulas.Add(value);
        return value.IsConstant && !double.IsFinite(value.Value)
            ? throw statement.Body[0].Error($"this formula has no finite value: it is {value.Value.Show()}.")
            : value;
    }

    private double Turn(Statement? given) => given is null ? Math.Tau
        : Right(given) is { IsConstant: true } turn ? turn.Value
        : throw given.Body[0].Error("the length of a turn must be a number. Scale the angle by the parameter instead.");

    private Expr Start(Statement statement)
    {
        var value = Right(statement);
        starts.Add(statement, StateOf(statement.Name), value);
        return value;
    }

    // XPPAUT's files often report a state or a parameter under its own name.
    private void DefineAux(Token name, Expr value)
    {
        formulas.Add(value);
        if (!reported.Add((name.Text, value)))
            return;
        var namesake = scope.Values.Exactly(name.Text);

        // Reading a quantity may make it a state.
        if (namesake is { Kind: StatementKind.Quantity })
            scope.ValueOf(namesake, name);
        if ((repeats[name.Text] = repeats.GetValueOrDefault(name.Text) + 1) is > 1 and var count)
        {
            scope.Ambiguities.Add(name, $"{name} is the title of an earlier aux too, so this one is reported as "
                + $"'{name.Text}_{count}'. Give it another name.");
            builder.Aux($"{name.Text}_{count}", value);
        }
        else if (namesake is null || namesake.Kind == StatementKind.Quantity && !circles.Contains(namesake))
            builder.Aux(name.Text, value);
        else if (namesake.Kind == StatementKind.Parameter || !value.Equals(namesake.Value))
            builder.Aux(name.Text + "_aux", value);
    }

    private Expr StateOf(Token name) => scope.Values.Resolve(name) switch
    {
        { Kind: StatementKind.Rate or StatementKind.Renewal or StatementKind.Solved or StatementKind.Population } state =>
            state.Value!,
        { Kind: StatementKind.Trait } trait => throw name.Error(
            $"{name} is a trait, and no state. It starts from its value at birth, in line {trait.Name.Place.Line}."),
        null => throw name.Error($"{name} is not a state: it has no equation.{Spelling.Suggest(name.Text, scope.Values.All)}"),
        var other =>
            throw name.Error($"{name} is not a state: it is declared in line {other.Name.Place.Line}, with no derivative."),
    };

    private Population PopulationOf(Token name) =>
        scope.Values.Resolve(name)?.Population ?? throw name.Error($"{name} is not a population.");
}
