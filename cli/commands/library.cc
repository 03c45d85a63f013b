// The commands over what is built in.
#include <cstdio>

#include "absl/strings/str_join.h"
#include "analysis/list.h"
#include "analysis/show.h"
#include "analysis/table.h"
#include "cli/command.h"
#include "core/base/status.h"
#include "report/layouts/check_layouts.h"
#include "report/layouts/layouts.h"

namespace advsim {
namespace {

const CommandRegistration<pb::TableResult> kTable(
    {.name = "table",
     .summary = "runs experiments; by default, the tables of the two theses",
     .operand = {"experiments", "[EXPERIMENT…]",
                 "files, or built-in ones from 'advsim list'"},
     .flags = {IncludeFlag(),
               {"trials", "N", "for each row"},
               {"seed", "N", "decides every random choice"},
               {"max_states", "N", "the most states to explore for a row"},
               MemoryFlag()},
     .examples = {"", "queue_guess --trials 100000"},
     .stops_early = true},
    RunTable,
    [](const pb::TableResult& result) {
      Document document = LayOut(result);
      AddMimics(result, document);
      return document;
    },
    [](const pb::TableResult& result) {
      if (result.partial()) return Exit::kUnknown;
      return result.differs() ? Exit::kViolated : Exit::kDone;
    });

const CommandRegistration<pb::ListResult> kList(
    {.name = "list",
     .summary = "names the types, implementations, adversaries, programs and "
                "experiments",
     .operand = {"names", "[NAME…]",
                 "only what has one of these in its name; or types, "
                 "adversaries, programs, experiments"},
     .flags = {IncludeFlag()},
     .examples = {"", "queue", "programs", "--format json"},
     .computes = false},
    RunList, LayOut);

const CommandRegistration<pb::ShowResult> kShow(
    {.name = "show",
     .summary = "prints the source of something that is built in",
     .operand = {"name", "NAME",
                 "a program, an experiment, a type or an implementation"},
     .examples = {"shared_coin --output coin.prog", "queue/herlihy_wing",
                  "shared_coin.textproto"},
     .computes = false,
     .check_editable =
         [](const Command::Message& erased) {
           const auto& result = static_cast<const pb::ShowResult&>(erased);
           return result.file().empty() ? absl::OkStatus()
                                        : BadInput(WhereItIs(result));
         }},
    RunShow, LayOut, [](const pb::ShowResult& result) {
      if (!result.others().empty())
        std::fprintf(stderr, "advsim: see also %s\n",
                     absl::StrJoin(result.others(), ", ").c_str());
      return Exit::kDone;
    });

}  // namespace
}  // namespace advsim
