"""Register the built-in heuristics, as any other plugin would."""

from metaframe import (
    ALNS,
    GRASP,
    ILS,
    NSGA2,
    RCL,
    VND,
    VNS,
    AdaptivePenalties,
    Always,
    Annealing,
    AnnealingRule,
    Better,
    BetterOrEqual,
    Descent,
    Differences,
    EpsilonConstraint,
    Greedy,
    LateAcceptance,
    LateAcceptanceRule,
    Levels,
    Memetic,
    NoLocalSearch,
    PathRelinking,
    PathRelinkingCrossover,
    Phases,
    RankBias,
    ReactiveGRASP,
    RecordToRecord,
    RecordToRecordRule,
    RegisterComponent,
    Restarts,
    Tabu,
    hookimpl,
)


@hookimpl
def register_components(register: RegisterComponent) -> None:
    register("ils", ILS)
    register("grasp", GRASP)
    register("vns", VNS)
    register("reactive_grasp", ReactiveGRASP)
    register("annealing", Annealing)
    register("late_acceptance", LateAcceptance)
    register("record_to_record", RecordToRecord)
    register("tabu", Tabu)
    register("alns", ALNS)
    register("adaptive_penalties", AdaptivePenalties)
    # Plugins may have had these names before the built-in searches did.
    register("memetic", Memetic, aliases=["built_in_memetic"], replaceable=True)
    register("path_relinking", PathRelinking, replaceable=True)
    register("phases", Phases)
    register("restarts", Restarts)
    register("descent", Descent)
    register("epsilon_constraint", EpsilonConstraint)
    register("nsga2", NSGA2)
    register("vnd", VND)
    register("none", NoLocalSearch, replaceable=True)
    register("levels", Levels)
    register("path_relinking", PathRelinkingCrossover)
    register("differences", Differences)
    register("better", Better)
    register("better_or_equal", BetterOrEqual)
    register("always", Always)
    register("annealing", AnnealingRule)
    register("late_acceptance", LateAcceptanceRule)
    register("record_to_record", RecordToRecordRule)
    register("greedy", Greedy)
    register("rcl", RCL)
    register("rank_bias", RankBias)
