#include "analysis/diagram.h"

#include <algorithm>
#include <map>
#include <set>

#include "absl/strings/str_join.h"
#include "core/base/status.h"
#include "core/base/text_file.h"
#include "engine/live/messages.h"
#include "engine/live/trial.h"
#include "language/runtime/environment.h"

namespace advsim {
namespace {

std::vector<std::string> Strings(const std::vector<Value>& values) {
  std::vector<std::string> strings;
  for (const Value& value : values) strings.push_back(value.ToString());
  return strings;
}

// "sends 1 (Aux)"
std::string Gist(const Mail& mail, const Group& group) {
  const std::string where =
      " (" +
      (IsBroadcast(*mail.object->specification.type) ? group.name
                                                     : mail.object->path) +
      ")";
  if (mail.sent) return "sends " + mail.sent->ToString() + where;
  std::map<Value, std::pair<int, int>> counts;  // In all, and forged.
  for (const Value& message : mail.received) ++counts[message].first;
  for (const Value& message : mail.forged) ++counts[message].second;
  return "gets " +
         absl::StrJoin(
             counts, " and ",
             [](std::string* out, const auto& kind) {
               const auto [all, forged] = kind.second;
               absl::StrAppend(
                   out, all, "×", kind.first.ToString(),
                   forged == 0 ? "" : absl::StrCat(" [", forged, " forged]"));
             }) +
         where;
}

void AddMail(const Execution& execution, const StepRecord& step,
             pb::Step& message) {
  const Program& program = execution.system().program;
  for (const StepRecord& part : step.Requests()) {
    const StepKind kind = part.request.kind;
    if (part.taken && (kind == StepKind::kFlip ||
                       (kind == StepKind::kChoose && &part == &step)))
      message.add_gist((kind == StepKind::kFlip ? "flips " : "chooses ") +
                       execution.StepOf(part).reply()->ToString());
    const Mail mail = MailOf(execution.layout(), part);
    if (!mail.sent && mail.received.empty()) continue;
    const ObjectGroup& group =
        program.objects[program.GroupOf(mail.object->top)];
    message.add_gist(Gist(mail, group));
    for (std::string& forged : Strings(mail.forged))
      message.add_forged(std::move(forged));
    if (!group.is_array || !IsBroadcast(*group.specification.type)) continue;
    const int64_t member = group.MemberOf(mail.object->top);
    const auto [row, column] = group.dimensions.Position(member);
    message.set_round(!group.dimensions.two ? member
                      : group.dimensions.columns == Dimensions::kEndless
                          ? column
                          : row);
  }
}

void AddNodes(const Store& store, const Value& value, std::set<Value>& shown,
              pb::Step& message) {
  constexpr int kMostInAStep = 6;
  if (value.is_tuple()) {
    for (const Value& item : value.items())
      AddNodes(store, item, shown, message);
  }
  if (value.kind() != Value::Kind::kNode ||
      message.nodes_size() == kMostInAStep || !shown.insert(value).second)
    return;
  const auto [text, fields] = ContentOfNode(store, value);
  message.add_nodes(absl::StrCat(value.ToString(), " is ", text));
  AddNodes(store, fields, shown, message);
}

// `shown` has the nodes that earlier steps have spelt out.
void Describe(const Execution& execution, int64_t index, std::set<Value>& shown,
              pb::Step& message) {
  const Step step = execution.Past(index);
  for (const StepRecord& record : execution.history()[index].Requests()) {
    if (!execution.layout().store.HasNodes()) break;
    const Step part = execution.StepOf(record);
    AddNodes(execution.layout().store,
             Value::Tuple(
                 {Value::Tuple(part.operands()), part.reply().value_or(kNone)}),
             shown, message);
  }
  constexpr std::array kKinds = {
      "read", "write",  "cas",    "swap", "test_and_set", "fetch_and_add",
      "lock", "unlock", "atomic", "flip", "choose",       "skip"};
  message.set_process(step.process());
  message.set_option(step.option());
  message.set_kind(kKinds[static_cast<int>(step.kind())]);
  message.set_cell(step.cell());
  for (std::string& operand : Strings(step.operands())) {
    message.add_operands(std::move(operand));
  }
  if (const auto reply = step.reply()) message.set_reply(reply->ToString());
  message.set_text(step.ToString());
  message.set_source(ValidUtf8(step.Source()));
  for (const int64_t source : MessagesTo(execution, index)) {
    pb::Step::Message& received = *message.add_messages();
    received.set_process(execution.Past(source).process());
    received.set_steps_ago(static_cast<int>(index - source));
  }
  AddMail(execution, execution.history()[index], message);
  if (step.object().empty()) return;
  message.set_call(absl::StrCat(step.object(), ".", step.operation(), "(",
                                absl::StrJoin(Strings(step.arguments()), ", "),
                                ")"));
  message.set_invokes(step.invokes());
  if (const auto result = step.result()) message.set_result(result->ToString());
}

}  // namespace

std::pair<std::string, Value> ContentOfNode(const Store& store,
                                            const Value& node) {
  const auto& record =
      *word::ToPointer<internal::NodeRecord>(internal::ValueBits::Of(node));
  if (!record.is_text) {
    const Value fields = record.show(record);
    return {"node" + (fields.is_tuple() ? fields.ToString()
                                        : "(" + fields.ToString() + ")"),
            fields};
  }
  const auto& own = static_cast<const TextNode&>(record);
  std::vector<Value> values;
  std::vector<std::string> fields;
  for (const Word word : own.values) {
    const auto name = std::ranges::find(own.kind->values, std::ssize(values)) -
                      own.kind->values.begin();
    fields.push_back(own.owner->module->fields[name] + ": " +
                     values.emplace_back(store.Decode<Value>(word)).ToString());
  }
  return {absl::StrCat(own.kind->name, "(", absl::StrJoin(fields, ", "), ")"),
          Value::Tuple(values)};
}

pb::Diagram NewDiagram(const Program& program) {
  pb::Diagram diagram;
  for (const auto& process : program.processes)
    diagram.add_processes(process.name);
  return diagram;
}

void AddSteps(const Execution& execution, int64_t from, pb::Branch& branch,
              int64_t to) {
  std::set<Value> shown;
  for (int64_t index = from; index < std::min(to, execution.steps()); ++index)
    Describe(execution, index, shown, *branch.add_steps());
}

std::string Conclusion(const TrialResult& result) {
  using enum TrialResult::Ending;
  return result.ending == kFinished
             ? absl::StrCat("Outcome ", result.outcome, ".")
         : result.ending == kLate     ? "Too late."
         : result.ending == kDeadlock ? "Deadlock."
                                      : "It goes on.";
}

absl::StatusOr<pb::Diagram> StrategyDiagram(const System& system,
                                            const Strategy& strategy) {
  constexpr int64_t kMostShownSteps = 600;
  constexpr int kMostForks = 12;  // Protobuf limits the nesting of a message.
  bool too_deep = false;
  pb::Diagram diagram = NewDiagram(system.program);
  TrialRunner runner(system, strategy, kMostShownSteps, /*record=*/true);
  std::map<const pb::Branch*, std::vector<int>> last_falls;
  // Runs come in the order of their coins, so each extends the tree on the
  // right.
  const auto graft = [&](const TrialResult& result,
                         const std::vector<int>& sides) {
    too_deep |= std::ssize(sides) - std::ranges::count(sides, 1) > kMostForks;
    auto coin = sides.begin();
    pb::Branch* branch = diagram.mutable_root();
    std::set<Value> nodes;
    int place = 0;
    for (int64_t index = 0; index < result.steps; ++index, ++place) {
      const Step step = runner.execution().Past(index);
      const StepRecord& record = runner.execution().history()[index];
      std::vector<int> falls;
      std::vector<Value> shown;
      for (const StepRecord& part : record.Requests()) {
        if (part.request.kind != StepKind::kFlip || *coin++ == 1) continue;
        falls.push_back(part.option);
        shown.push_back(*runner.execution().StepOf(part).reply());
      }
      if (!falls.empty()) {
        if (std::exchange(last_falls[branch], falls) != falls) {
          branch->add_futures()->set_label(
              absl::StrCat(diagram.processes(step.process()), " flips ",
                           absl::StrJoin(Strings(shown), ", ")));
        }
        branch = branch->mutable_futures(branch->futures_size() - 1);
        place = 0;
      }
      if (place == branch->steps_size())
        Describe(runner.execution(), index, nodes, *branch->add_steps());
    }
    branch->set_conclusion(Conclusion(result));
  };
  ADVSIM_RETURN_IF_ERROR(runner.RunAllCoins(kMostShownSteps, graft));
  if (too_deep) return absl::ResourceExhaustedError("too many coins in a row");
  return diagram;
}

}  // namespace advsim
