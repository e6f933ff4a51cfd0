from .algorithms.adaptive_penalties import AdaptivePenalties as AdaptivePenalties
from .algorithms.alns import ALNS as ALNS, Rewards as Rewards
from .algorithms.annealing import Annealing as Annealing, AnnealingRule as AnnealingRule
from .algorithms.descent import Descent as Descent
from .algorithms.epsilon_constraint import EpsilonConstraint as EpsilonConstraint
from .algorithms.grasp import GRASP as GRASP
from .algorithms.ils import ILS as ILS
from .algorithms.late_acceptance import (
    LateAcceptance as LateAcceptance,
    LateAcceptanceRule as LateAcceptanceRule,
)
from .algorithms.memetic import Memetic as Memetic, NoLocalSearch as NoLocalSearch
from .algorithms.nsga2 import NSGA2 as NSGA2
from .algorithms.parts.acceptance import (
    Always as Always,
    Better as Better,
    BetterOrEqual as BetterOrEqual,
)
from .algorithms.parts.cooling import Cooling as Cooling
from .algorithms.parts.distances import Differences as Differences
from .algorithms.parts.perturbations import Levels as Levels
from .algorithms.parts.population import Population as Population
from .algorithms.parts.selection import RCL as RCL, Greedy as Greedy, RankBias as RankBias
from .algorithms.path_relinking import (
    PathRelinking as PathRelinking,
    PathRelinkingCrossover as PathRelinkingCrossover,
)
from .algorithms.phases import Phases as Phases
from .algorithms.reactive_grasp import ReactiveGRASP as ReactiveGRASP
from .algorithms.record_to_record import (
    RecordToRecord as RecordToRecord,
    RecordToRecordRule as RecordToRecordRule,
)
from .algorithms.restarts import Restarts as Restarts
from .algorithms.tabu import Tabu as Tabu
from .algorithms.vnd import VND as VND
from .algorithms.vns import VNS as VNS
from .config.job import Job as Job
from .config.loading import load as load
from .core.components import (
    Acceptance as Acceptance,
    Choose as Choose,
    Constructor as Constructor,
    Crossover as Crossover,
    Destroy as Destroy,
    Distance as Distance,
    LocalSearch as LocalSearch,
    Perturbation as Perturbation,
    Repair as Repair,
    Search as Search,
    Selection as Selection,
    SupportsApproach as SupportsApproach,
    greedy as greedy,
)
from .core.errors import (
    Errors as Errors,
    InputError as InputError,
    MetaframeError as MetaframeError,
    in_file as in_file,
    nearest as nearest,
    unknown as unknown,
)
from .core.fronts.archive import Archive as Archive, crowding_distances as crowding_distances
from .core.fronts.methods import TradeoffMethod as TradeoffMethod
from .core.fronts.neighbours import offer_neighbours as offer_neighbours
from .core.fronts.points import Front as Front, Point as Point
from .core.fronts.subproblems import search_subproblem as search_subproblem
from .core.loops import tolerance as tolerance
from .core.neighbourhood import Neighbourhood as Neighbourhood
from .core.nesting import (
    BaseSearch as BaseSearch,
    as_constructor as as_constructor,
    as_local_search as as_local_search,
    first_solution as first_solution,
    search_from as search_from,
)
from .core.optional import implements as implements
from .core.optional.components import (
    ChecksProblem as ChecksProblem,
    PreparesForProblem as PreparesForProblem,
    SupportsAttribute as SupportsAttribute,
    SupportsDelta as SupportsDelta,
    SupportsRandomCandidate as SupportsRandomCandidate,
)
from .core.optional.problems import (
    BaseProblem as BaseProblem,
    SupportsAdopt as SupportsAdopt,
    SupportsAdvise as SupportsAdvise,
    SupportsBound as SupportsBound,
    SupportsDescribe as SupportsDescribe,
    SupportsExplain as SupportsExplain,
    SupportsFeasibleKernel as SupportsFeasibleKernel,
    SupportsInstanceWriters as SupportsInstanceWriters,
    SupportsMakeWorkable as SupportsMakeWorkable,
    SupportsPrepare as SupportsPrepare,
    SupportsResume as SupportsResume,
    SupportsReweighted as SupportsReweighted,
    SupportsShow as SupportsShow,
    SupportsSolutionReaders as SupportsSolutionReaders,
    SupportsSolutionWriters as SupportsSolutionWriters,
    SupportsSubproblem as SupportsSubproblem,
    SupportsTypicalChange as SupportsTypicalChange,
    SupportsWarnings as SupportsWarnings,
)
from .core.optional.readers import (
    SupportsConvert as SupportsConvert,
    SupportsFiles as SupportsFiles,
    SupportsRecognise as SupportsRecognise,
)
from .core.problem import (
    Advice as Advice,
    Breakdown as Breakdown,
    Evaluation as Evaluation,
    Move as Move,
    Problem as Problem,
    Reader as Reader,
    Solution as Solution,
    Table as Table,
)
from .core.result import Best as Best, Result as Result
from .core.run import Run as Run
from .core.settings import without_numpy as without_numpy
from .core.stop import Stop as Stop
from .core.validators import (
    check_format as check_format,
    not_empty as not_empty,
    one_of as one_of,
    within as within,
)
from .core.version import __version__ as __version__
from .experiments.running import run_experiment as run_experiment
from .experiments.study import Study as Study, report_experiment as report_experiment
from .experiments.tuning.running import TuningResult as TuningResult, tune as tune
from .io.csv_text import csv_text as csv_text, unguarded as unguarded
from .io.files import read_bytes as read_bytes, read_text as read_text, read_toml as read_toml
from .io.pages import render_page as render_page
from .io.parsing import parse as parse
from .plugins.hooks import (
    RegisterComponent as RegisterComponent,
    RegisterProblem as RegisterProblem,
    hookimpl as hookimpl,
)
from .solving.fronts.tradeoff import tradeoff as tradeoff
from .solving.processes.supervisor import run_in_process as run_in_process
from .solving.solve import solve as solve
