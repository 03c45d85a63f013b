// Each implementation's claimed guarantee, beside the checker's verdicts.
#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "analysis/includes.h"
#include "analysis/model.h"
#include "analysis/study.h"
#include "checker/hunt/hunt.h"
#include "checker/progress/accesses.h"
#include "checker/subject.h"
#include "core/base/status.h"
#include "core/registry.h"

namespace advsim {
namespace {

// A workload that refutes whatever these implementations do not claim. Where
// there are several, the strongly linearizable ones face what breaks the
// others.
struct Trial {
  std::string type;
  std::vector<std::string> implementations;
  std::string workload;  // `|` separates processes.
};

std::vector<Trial> Trials() {
  return {
      {"aba_register",
       {"aghazadeh_woelfel", "ovens_woelfel"},
       "read read | write(7) write(7) write(7) write(7) write(7)"},
      {"account",
       {"racy", "single_cas", "cas_loop"},
       "deposit(2) balance | deposit(1) withdraw(1)"},
      {"bag",
       {"li", "ellen_sela", "from_queue", "from_stack"},
       "insert(1) | insert(2) | take"},
      {"bag", {"distributed_queue"}, "insert(1) insert(2) | take | take"},
      {"bag(capacity = 1)",
       {"one_slot_wait_free", "one_slot", "bounded"},
       "insert(1) insert(2) insert(3) | take take | take"},
      {"counter",
       {"collect", "cas_loop", "from_snapshot", "aspnes_herlihy"},
       "inc | inc | read"},
      {"max_register",
       {"helmi", "from_snapshot", "aspnes_herlihy"},
       "write(1) read | write(3) read | write(2) read"},
      {"queue",
       {"michael_scott", "hwang_woelfel"},
       "dequeue | enqueue(1) enqueue(2) dequeue"},
      {"queue",
       {"li", "ellen_sela"},
       "enqueue(1) dequeue | enqueue(2) dequeue dequeue"},
      {"queue",
       {"lld", "lld_plus"},
       "enqueue(1) | enqueue(2) dequeue | dequeue"},
      {"queue",
       {"k_fifo", "ll_k_fifo"},
       "enqueue(1) enqueue(2) dequeue | enqueue(3) dequeue"},
      {"queue", {"kogan_petrank"}, "dequeue | enqueue(1) enqueue(2)"},
      {"mutex",
       {"peterson", "ticket", "test_and_set"},
       "acquire release acquire | acquire release"},
      {"rdcss", {"harris_fraser_pratt"}, "swap(0,0,1) | set(1) read | read"},
      {"stealing_deque", {"chase_lev"}, "push(1) pop | steal | steal"},
      {"stack",
       {"treiber_reused", "treiber_hazard"},
       "pop | push(1) pop push(3) | push(2) pop"},
      {"register(initial = 1)", {"vidyasankar"}, "read | write(2) write(0)"},
      {"register",
       {"double_read", "aspnes_herlihy"},
       "read | write(0) write(1)"},
      {"queue",
       {"herlihy_wing"},
       "enqueue(1) dequeue dequeue | enqueue(2) | dequeue"},
      {"register",
       {"lamport", "vector"},
       "write(1) | write(2) read | write(3)"},
      {"register", {"abd"}, "write(0) | write(1) read"},
      {"register", {"bloom"}, "write(1) | write(2) | read"},
      {"register", {"israeli_li"}, "write(1) | read | read"},
      {"max_register", {"aspnes_attiya_censor"}, "read | write(1) | write(2)"},
      {"snapshot", {"jayanti"}, "scan | update(1) | update(2)"},
      {"stack", {"afek_gafni_morrison"}, "push(1) | push(2) | pop"},
      {"stack", {"time_stamped"}, "push(1) pop pop | push(2) pop"},
      {"resilient", {"dynamic_order"}, "z read | x | y read"},
      {"set",
       {"harris", "hwang_woelfel", "lazy_list"},
       "insert(3) insert(2) delete(3) | delete(2) find(3)"},
      {"snapshot",
       {"double_collect", "afek", "denysyuk_woelfel"},
       "update(1) | update(2) | scan"},
      {"snapshot",
       {"ovens_without_aba", "ovens_woelfel", "aspnes_herlihy"},
       "update(1) update(2) | scan | scan"},
      {"stack", {"treiber", "lld", "lld_plus"}, "push(1) | push(2) pop | pop"},
      {"stack", {"k_stack", "ll_k_stack"}, "push(1) push(2) pop | push(3) pop"},
      {"stack", {"work_stealing"}, "push(1) push(2) | pop"},
  };
}

// An implementation that is not listed above faces every workload of this size.
constexpr int kHuntOperations = 3;
constexpr int64_t kHuntStates = 50'000;

constexpr std::array kRungs = {Rung::kLocal, Rung::kLinearizable,
                               Rung::kDecisive, Rung::kWriteStrong,
                               Rung::kStrong};

std::string ProgramOf(const Trial& trial, const Specification& specification) {
  std::vector<std::string> bodies;
  for (const absl::string_view calls : absl::StrSplit(trial.workload, '|')) {
    std::string& body = bodies.emplace_back();
    for (const absl::string_view call :
         absl::StrSplit(calls, ' ', absl::SkipEmpty())) {
      absl::StrAppend(&body, WorkloadObject(*specification.type), ".", call,
                      call.back() == ')' ? "\n" : "()\n");
    }
  }
  return WorkloadText(specification, bodies);
}

struct Answer {
  Verdict verdict;
  int64_t states;
};

// `trial` may be null.
absl::StatusOr<Answer> Decide(const Quarry& quarry, const Trial* trial,
                              const CheckOptions& options) {
  if (trial == nullptr) {
    HuntOptions hunt = {.check = options, .operations = kHuntOperations};
    hunt.check.budget = options.budget.Capped(kHuntStates, "for the catalogue");
    ADVSIM_ASSIGN_OR_RETURN(const Catch found, Hunt(quarry, hunt));
    return Answer{found.verdict, found.states};
  }
  ADVSIM_ASSIGN_OR_RETURN(const System system,
                          quarry.Bind(ProgramOf(*trial, quarry.specification)));
  ADVSIM_ASSIGN_OR_RETURN(const Finding finding, Check(system, options));
  return Answer{finding.verdict, finding.states};
}

// For how many processes the claim holds, however long their clients go on.
absl::StatusOr<std::string> ForEver(const Quarry& quarry, Rung claim,
                                    const Budget& budget) {
  std::string holds;
  if (claim == Rung::kNone) return holds;
  int processes = 0;
  for (const int64_t states : {2'000, 30'000, 200'000}) {
    ADVSIM_ASSIGN_OR_RETURN(
        const Catch found,
        Hunt(quarry,
             {.check = {.condition = ConditionOf(claim),
                        .budget = budget.Capped(states, "for the catalogue")},
              .processes = ++processes,
              .effort = 1,
              .endless = true,
              .sampling = 0}));
    if (found.verdict == Verdict::kViolated) return "VIOLATED DIFFERS";
    if (found.verdict != Verdict::kHolds) break;
    if (processes > 1 && std::ranges::count(found.processes, processes) > 0)
      holds = absl::StrCat(processes, " processes");
  }
  return holds;
}

// Its claims of progress, unless small clients refute one.
absl::StatusOr<std::string> ProgressOf(const Quarry& quarry,
                                       const Budget& budget) {
  for (const Condition claim : ClaimsOf(quarry.selection)) {
    if (!IsProgress(claim)) continue;
    ADVSIM_ASSIGN_OR_RETURN(
        const Catch found,
        Hunt(quarry,
             {.check = {.condition = claim,
                        .budget = budget.Capped(5'000, "for the catalogue")},
              .processes = 2,
              .effort = 1,
              .endless = true,
              .sampling = 0}));
    if (found.violation) return "not " + Adjective(claim) + " DIFFERS";
  }
  return DescribeProgress(quarry.selection);
}

// The most accesses of each operation, by 2 processes that make 2 calls in all.
absl::StatusOr<std::string> StepsOf(const Quarry& quarry,
                                    const Budget& budget) {
  constexpr int kTwo = 2;
  ADVSIM_ASSIGN_OR_RETURN(
      const Catch found,
      Hunt(quarry, {.check = {.condition = Condition::kSafe,
                              .budget = budget.Capped(kHuntStates,
                                                      "for the catalogue")},
                    .processes = kTwo,
                    .operations = kTwo,
                    .sampling = 0}));
  const auto sizes = MostAccesses(found.graphs, *quarry.selection.type);
  if (!sizes.contains(kTwo)) return "";
  return absl::StrJoin(sizes.at(kTwo), " ", [](std::string* out, double most) {
    *out += std::isinf(most) ? "∞" : most == 0 ? "-" : absl::StrCat(most);
  });
}

void AddCells(pb::Study& study, int section,
              const std::vector<std::string>& cells) {
  study.mutable_sections(section)->add_rows()->mutable_cells()->Add(
      cells.begin(), cells.end());
  for (const std::string& cell : cells) {
    if (cell.ends_with("DIFFERS")) study.set_differs(true);
  }
}

std::string Short(Rung rung) {
  return rung == Rung::kStrong  ? "strong"
         : rung == Rung::kLocal ? "local"
                                : ToString(rung);
}

absl::Status AddRows(const Type& type, const Implementation& implementation,
                     const Trial* trial, const Budget& budget,
                     const std::shared_ptr<const Library>& library,
                     pb::Study& study) {
  const Rung claim = RungOf(implementation);
  const std::string name =
      absl::StrReplaceAll(trial != nullptr ? trial->type : type.name,
                          {{" ", ""}}) +
      "/" + implementation.name;
  ADVSIM_ASSIGN_OR_RETURN(const Quarry quarry, Quarry::Parse(name, library));
  std::vector<std::string> verdicts = {name};
  int64_t states = 0;
  std::string highest = Short(Rung::kNone);
  bool differs = false;
  for (const Rung rung : kRungs) {
    if (rung == Rung::kLocal && (!IsContainer(type) || claim > rung)) {
      verdicts.emplace_back();
      continue;
    }
    ADVSIM_ASSIGN_OR_RETURN(
        const Answer answer,
        Decide(quarry, trial,
               {.condition = ConditionOf(rung), .budget = budget}));
    states = std::max(states, answer.states);
    if (answer.verdict == Verdict::kHolds) highest = Short(rung);
    if (answer.verdict == Verdict::kUnknown && highest == Short(Rung::kNone))
      highest = "unknown";
    differs |= rung <= claim
                   ? answer.verdict == Verdict::kViolated
                   : answer.verdict == Verdict::kHolds && trial != nullptr;
    verdicts.push_back(pb::Verdict_Name(static_cast<int>(answer.verdict)));
  }
  verdicts.push_back(absl::StrCat(states));
  ADVSIM_ASSIGN_OR_RETURN(const std::string progress,
                          ProgressOf(quarry, budget));
  ADVSIM_ASSIGN_OR_RETURN(const std::string steps, StepsOf(quarry, budget));
  ADVSIM_ASSIGN_OR_RETURN(const std::string for_ever,
                          ForEver(quarry, claim, budget));
  AddCells(study, 0,
           {name, Short(claim), highest + (differs ? " DIFFERS" : ""), progress,
            steps, for_ever});
  AddCells(study, 1, verdicts);
  AddCells(
      study, 2,
      {name, trial != nullptr ? trial->workload
                              : absl::StrCat("all of up to ", kHuntOperations,
                                             " operations")});
  return absl::OkStatus();
}

void AddSection(pb::Study& study, const char* title, const char* text,
                const std::vector<std::string>& columns) {
  pb::Study::Section& section = *study.add_sections();
  section.set_title(title);
  section.add_paragraphs(text);
  section.add_columns("implementation");
  section.mutable_columns()->Add(columns.begin(), columns.end());
}

absl::Status Run(const pb::TableRequest& request, const Resources& resources,
                 pb::Study& study) {
  AddSection(
      study, "",
      "Components are atomic. 'holds' is the highest rung that holds on the "
      "workload below. 'progress' is as claimed, and tried on endless clients "
      "of two processes. 'steps' has, for each operation in its type's order, "
      "the most accesses of one call when two processes make two calls in all. "
      "Under 'for ever', the claim holds for every client of so many processes "
      "and any length, with at most two values in a container; where that is "
      "blank, their states were too many or had no end.",
      {"claim", "holds", "progress", "steps", "for ever"});
  AddSection(
      study, "Verdicts",
      "VIOLATED is a proof; HOLDS speaks of that workload alone. The local "
      "condition is checked for containers that do not claim to be "
      "linearizable.",
      {"local", "linearizable", "decisive", "write_strong", "strong",
       "states"});
  AddSection(study, "Workloads", "| separates processes.", {"workload"});
  pb::Model limits;
  PassLimits(request, limits);
  ADVSIM_RETURN_IF_ERROR(CheckBudget(limits));
  const std::vector<Trial> trials = Trials();
  limits.set_include(request.include());
  ADVSIM_ASSIGN_OR_RETURN(const auto library, LoadIncludes(limits));
  *study.mutable_included() = limits.included();
  const Catalogue& catalogue = library->catalogue;
  for (const Type* type : catalogue.AllTypes()) {
    for (const auto* implementation : catalogue.ImplementationsOf(*type)) {
      if (implementation->by_definition) continue;
      const bool included = implementation->home == &catalogue;
      if (resources.stop != nullptr && *resources.stop) return absl::OkStatus();
      const auto trial = std::ranges::find_if(trials, [&](const Trial& each) {
        return !included &&
               each.type.substr(0, each.type.find('(')) == type->name &&
               std::ranges::count(each.implementations, implementation->name) >
                   0;
      });
      ADVSIM_RETURN_IF_ERROR(AddRows(*type, *implementation,
                                     trial != trials.end() ? &*trial : nullptr,
                                     BudgetOf(limits), library, study));
    }
  }
  return absl::OkStatus();
}

const StudyRegistration kRegistration(
    "catalogue",
    {.title = "Claimed guarantees and the checker's verdicts", .run = Run});

}  // namespace
}  // namespace advsim
