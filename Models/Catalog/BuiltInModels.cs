namespace ContinuationKit;

/// <summary>The models of <see cref="Catalog.BuiltIn"/>, with their sources.</summary>
internal static class BuiltInModels
{
    public static IModelPlugin[] All() =>
    [
        new Entry("hutchinson", ClassicModels.Hutchinson, "Logistic growth with a lag (Hutchinson 1948)"),
        new Entry("mackey-glass", ClassicModels.MackeyGlass, "Production of blood cells (Mackey and Glass 1977)"),
        new Entry("nicholson", ClassicModels.Nicholson,
            "Nicholson's blowflies (Gurney, Blythe and Nisbet, as eq. 5.12 of Beretta and Kuang 2002)"),
        new Entry("sirs-fixed-immunity", ClosedModels.FixedImmunity,
            "An epidemic in a closed population, with immunity of fixed length (Hethcote, Stech and van den Driessche 1981)"),
        new Entry("edelstein", ClosedModels.Edelstein,
            "Autocatalysis with a conserved enzyme, which is bistable (Edelstein 1970)"),
        new Entry("flour-beetles", MapModels.FlourBeetles,
            "The LPA map of larvae, pupae and adults, with cannibalism (Dennis, Desharnais, Cushing and Costantino 1995)"),
        new Entry("lagged-ricker", MapModels.LaggedRicker, "Ricker's map with a lag of whole generations (Levin and May 1976)"),
        new Entry("josephson", AngleModels.Josephson,
            "A Josephson junction, or a pendulum under a steady torque (Stewart 1968, McCumber 1968)"),
        new Entry("delayed-phases", AngleModels.DelayedPhases,
            "Two phase oscillators that are coupled with a lag (Schuster and Wagner 1989)"),
        new Entry("cushing-1976", CushingModels.PredatorPrey1976,
            "Predator and prey with distributed delays (Cushing 1976, eq. 1.1 and section 3)"),
        new Entry("cushing-1979-logistic", CushingModels.Logistic,
            "Logistic growth with a distributed delay (Cushing 1979, eq. 2.5)"),
        new Entry("cushing-1979-maturation", CushingModels.Maturation,
            "A maturation period (Cushing 1979, eqs. 1.12, 2.8 and 2.9)"),
        new Entry("cushing-1979-gestation", CushingModels.Gestation, "A gestation period (Cushing 1979, eq. 3.8)"),
        new Entry("cushing-1979-forced", CushingModels.Forced, "Gestation in a periodic environment (Cushing 1979, eq. 4.1)"),
        new Entry("cushing-1979-predator-prey", CushingModels.PredatorPrey,
            "A predator with a maturation period, and its prey (Cushing 1979, eq. 5.1)"),
        new Entry("cushing-1979-competition", CushingModels.Competition,
            "Two similar competitors with delays (Cushing 1979, eq. 6.4)"),
        new Entry("cushing-1979-age-competition", CushingModels.AgeCompetition,
            "Two competitors with maturation periods (Cushing 1979, eq. 6.9)"),
        new Entry("cushing-saleem-1982", AgeStructuredModels.PredatorPrey,
            "An age-structured predator and its prey (Cushing and Saleem 1982, eqs. 2.8 and 3.1)"),
        new Entry("cushing-saleem-1982-block", AgeStructuredModels.BlockMaturation,
            "A predator that is fertile between two ages (Cushing and Saleem 1982, eq. 6.3)"),
        new Entry("cushing-1983", AgeStructuredModels.McKendrick,
            "McKendrick's equation, with fertility that falls with density (Cushing 1983, eqs. 6.1 to 6.3)"),
        new Entry("cushing-1983-gestation", AgeStructuredModels.Gestation,
            "McKendrick's equation with a gestation period (Cushing 1983, eq. 2.2 and section 6)"),
        new Entry("cushing-1983-crowding", AgeStructuredModels.Crowding,
            "McKendrick's equation with deaths from crowding (Cushing 1983, eq. 2.1 and section 6)"),
        new Entry("daphnia", AgeStructuredModels.Daphnia,
            "Water fleas that grow, breed and graze by their length (Kooijman and Metz, as in de Roos et al. 1990)"),
        new Entry("beretta-kuang-3.26", BerettaKuangModels.OneStage,
            "Bence and Nisbet's sessile adults (Beretta and Kuang 2002, eq. 3.26)"),
        new Entry("beretta-kuang-4.23", BerettaKuangModels.TwoStages,
            "Bence and Nisbet's juveniles and adults (Beretta and Kuang 2002, eqs. 4.23 to 4.25)"),
        new Entry("beretta-kuang-5.1", BerettaKuangModels.TwoDelays,
            "Predator and prey with two lags (Beretta and Kuang 2002, eq. 5.1)"),
        new Entry("beretta-kuang-5.9", BerettaKuangModels.Window,
            "Births from a window of ages, with f(u) = b u (1 - u) and g(x) = m x (Beretta and Kuang 2002, eq. 5.9)"),
        new Entry("beretta-kuang-5.13", BerettaKuangModels.Blowflies,
            "Nicholson's blowflies with deaths before maturity (Beretta and Kuang 2002, eq. 5.13)"),
        new Entry("voltage-collapse", ImplicitModels.VoltageCollapse,
            "A recovering load on one power line, with the power flow as algebraic equations"),
        new Entry("threshold-maturation", ImplicitModels.Maturation,
            "Consumers that mature at a fixed size and grow with their food: a threshold delay"),
        new Entry("neutral-logistic", ImplicitModels.NeutralLogistic,
            "The delay logistic equation with a delayed derivative: a neutral equation"),
    ];

    private sealed class Entry(string name, Action<ModelBuilder> define, string description) : IModelPlugin
    {
        public string Name => name;
        public string Description => description;
        public void Define(ModelBuilder model) => define(model);
    }
}
