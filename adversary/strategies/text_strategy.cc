// Processes that look alike to the rules form a group, whose priority is worked
// out once, and again only when something else that it has read changes. So a
// step costs nothing for the processes that stand still.
#include "adversary/strategies/text_strategy.h"

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "adversary/built_in/random.h"
#include "adversary/strategies/observer.h"
#include "adversary/strategies/tournament.h"
#include "core/base/interner.h"
#include "core/base/status.h"
#include "language/compiler/strategy.h"
#include "language/syntax/parser.h"

namespace advsim {
namespace {

class RuleScheduler final : public Scheduler {
 public:
  RuleScheduler(const syntax::Strategy& written, const Module& module)
      : rules_(written.rules),
        module_(module),
        ranks_options_(std::ranges::count(module.probes, Probe::Kind::kOption,
                                          &Probe::kind) > 0),
        tournament_(static_cast<int>(rules_.size())) {}

 private:
  static constexpr int kNoGroup = -1;
  static constexpr size_t kMemos = 2048;
  static constexpr size_t kMemoStride = 397;
  struct Group {
    // The first that it reads is always the same, so then its key follows from
    // that content.
    bool ReadsOneCell() const {
      return reads.size() == 1 && reads[0].space != Address::kVariables &&
             reads[0].space != Address::kDerived;
    }

    std::vector<int> members;
    std::vector<Address> reads;  // At the last evaluation.
    bool stale = true;
  };
  struct Memo {
    friend bool operator==(const Memo&, const Memo&) = default;

    int64_t epoch = 0;
    int group = 0;
    Word content = 0;
  };
  struct Seat {
    int group = kNoGroup;
    int place = 0;
  };

  void Begin(Stage& stage) override {
    if (!observer_) observer_.emplace(module_, stage.execution);
    stage.Fail(observer_->Begin());
    last_ = -1;
  }

  Move Next(Stage& stage) override {
    if (!stage.status.ok()) return {};
    if (last_ >= 0) observer_->Took(last_);
    // Groups that have emptied are kept for reuse, up to a point.
    if (last_ < 0 || count_ > (2 * std::ssize(seats_)) + 64) {
      Regroup(stage);
    } else {
      Update(stage);
    }
    if (stage.enabled.size() == 1) {
      last_ = stage.enabled[0];
    } else {
      const auto [group, place] =
          tournament_.Winner(stage.random.Below(tournament_.weight()));
      last_ = groups_[group].members[place];
    }
    return ranks_options_ || observer_->RanksByOptions(last_)
               ? BestOption(stage)
               : RandomMove(stage, last_);
  }

  void Regroup(Stage& stage) {
    count_ = 0;
    ++epoch_;
    descriptions_ =
        Interner<Word>(observer_->Describe(stage.enabled[0]).size());
    tournament_.Clear();
    watchers_.clear();
    watching_.clear();
    seats_.assign(stage.execution.system().processes(), {});
    for (const int process : stage.execution.enabled())
      Join(stage, process, GroupOf(process));
  }

  // After a step of `last_`.
  void Update(Stage& stage) {
    const Execution& execution = stage.execution;
    const int group = execution.IsEnabled(last_) ? GroupOf(last_) : kNoGroup;
    const bool moves = group != seats_[last_].group;
    if (moves) Leave(last_);
    if (!watchers_.empty()) {
      for (const Address address : execution.changes()) Alert(stage, address);
      for (const Address address : observer_->changes()) Alert(stage, address);
      if (watches_processes_) Alert(stage, Address::OfVariables(last_));
    }
    if (moves && group != kNoGroup) Join(stage, last_, group);
    for (const int process : execution.toggled()) {
      const bool seated = seats_[process].group != kNoGroup;
      if (seated && !execution.IsEnabled(process)) Leave(process);
      if (!seated && execution.IsEnabled(process))
        Join(stage, process, GroupOf(process));
    }
  }

  int GroupOf(int process) {
    const int id =
        static_cast<int>(descriptions_.Intern(observer_->Describe(process)));
    if (id == count_) [[unlikely]]
      AddGroup();
    return id;
  }

  void AddGroup() {
    if (count_ == std::ssize(groups_)) groups_.emplace_back();
    Group& group = groups_[count_];
    group.members.clear();
    group.reads.clear();
    group.stale = true;
    tournament_.Reserve(++count_);
  }

  void Join(Stage& stage, int process, int id) {
    Group& group = groups_[id];
    seats_[process] = {id, static_cast<int>(group.members.size())};
    group.members.push_back(process);
    if (group.stale) Refresh(stage, id);
    tournament_.Set(id, static_cast<int>(group.members.size()));
  }

  void Leave(int process) {
    const auto [id, place] = seats_[process];
    std::vector<int>& members = groups_[id].members;
    seats_[members.back()].place = place;
    members[place] = members.back();
    members.pop_back();
    seats_[process].group = kNoGroup;
    tournament_.Set(id, static_cast<int>(members.size()));
  }

  void Alert(Stage& stage, Address changed) {
    const auto found = watchers_.find(changed.bits());
    if (found == watchers_.end()) return;
    // Refresh may move the list, but not its items: all of them watch it
    // already.
    const std::span<const int> alerted = found->second;
    for (const int id : alerted) {
      Group& group = groups_[id];
      group.stale = true;
      // One that has no option left is about to leave.
      if (group.members.empty() ||
          (observer_->RanksByOptions(group.members[0]) &&
           !stage.execution.IsEnabled(group.members[0])))
        continue;
      if (Refresh(stage, id))
        tournament_.Set(id, static_cast<int>(group.members.size()));
    }
    work += std::ssize(alerted) / 16;
  }

  // Returns whether its key may have changed.
  bool Refresh(Stage& stage, int id) {
    Group& group = groups_[id];
    const std::span<int64_t> key = tournament_.KeyOf(id);
    group.stale = false;
    if (!group.ReadsOneCell()) return Evaluate(stage, id);
    const Word content = observer_->Content(group.reads[0]);
    // The place of a tuple's memo, and so the work done, would vary from run to
    // run.
    if (!word::IsPlain(content)) return Evaluate(stage, id);
    const size_t place = ((content >> 1) + (id * kMemoStride)) % kMemos;
    const Memo memo = {epoch_, id, content};
    const auto kept =
        std::span(memo_keys_).subspan(place * key.size(), key.size());
    if (memos_[place] != memo) {
      Evaluate(stage, id);
      if (!group.ReadsOneCell()) return true;
      memos_[place] = memo;
      std::ranges::copy(key, kept.begin());
      return true;
    }
    bool changed = false;
    for (size_t i = 0; i < key.size(); ++i)
      changed |= std::exchange(key[i], kept[i]) != kept[i];
    return changed;
  }

  bool Evaluate(Stage& stage, int id) {
    Group& group = groups_[id];
    const int process = group.members[0];
    const std::span<int64_t> key = tournament_.KeyOf(id);
    if (observer_->RanksByOptions(process)) {
      Tournament among =
          RankOptions(stage, process, stage.execution.Choices(process));
      std::ranges::copy(among.KeyOf(among.Winner(0).first), key.begin());
    } else {
      Rank(stage, process, -1, key);
    }
    if (group.reads == observer_->reads()) return true;
    group.reads = observer_->reads();
    for (const Address address : group.reads) {
      watches_processes_ |= address.space == Address::kVariables;
      if (watching_.emplace(address.bits(), id).second)
        watchers_[address.bits()].push_back(id);
    }
    stage.execution.LogChanges();
    memos_.resize(kMemos);
    memo_keys_.resize(kMemos * rules_.size());
    return true;
  }

  void Rank(Stage& stage, int process, int option, std::span<int64_t> key) {
    work += 1 + (std::ssize(module_.code) / 8) + (observer_->TakeWork() / 4);
    if (const absl::Status status = observer_->Evaluate(process, option);
        !status.ok())
      return stage.Fail(status);
    for (int i = 0; i < std::ssize(rules_); ++i) {
      const Value value =
          stage.execution.store().Decode<Value>(observer_->ValueOf(i));
      if (!value.is_bool() && !value.is_int()) {
        return stage.Fail(rules_[i].value.location.Error(absl::StrCat(
            "a rule needs an integer or a boolean, but for ",
            stage.program().processes[process].name, " this is ",
            value.ToString(), "; number(…) makes one of any value")));
      }
      key[i] = PriorityOf(value, rules_[i].prefers);
    }
  }

  Tournament RankOptions(Stage& stage, int process, int options) {
    Tournament among(static_cast<int>(rules_.size()));
    among.Reserve(options);
    for (int option = 0; option < options; ++option) {
      Rank(stage, process, option, among.KeyOf(option));
      among.Set(option, 1);
    }
    return among;
  }

  Move BestOption(Stage& stage) {
    if (stage.Options(last_) == 1) return {last_};
    const Tournament among = RankOptions(stage, last_, stage.Options(last_));
    return {last_, among.Winner(stage.random.Below(among.weight())).first};
  }

  const std::vector<syntax::Strategy::Rule>& rules_;
  const Module& module_;
  const bool ranks_options_;
  std::optional<Observer> observer_;

  Interner<Word> descriptions_;  // By group.
  std::vector<Group> groups_;    // The first `count_` are in use.
  int count_ = 0;
  std::vector<Seat> seats_;  // By process; only an enabled one has a group.
  Tournament tournament_;

  // The groups that have ever read an address.
  absl::flat_hash_map<uint64_t, std::vector<int>> watchers_;
  absl::flat_hash_set<std::pair<uint64_t, int>> watching_;
  bool watches_processes_ = false;
  // Keys that groups have had since the last Regroup.
  std::vector<Memo> memos_;
  std::vector<int64_t> memo_keys_;
  int64_t epoch_ = 0;

  int last_ = -1;  // Who took the last step.
};

}  // namespace

absl::StatusOr<std::unique_ptr<TextStrategy>> TextStrategy::Of(
    const System& system, const syntax::Strategy& written) {
  auto strategy = std::make_unique<TextStrategy>();
  ADVSIM_RETURN_IF_ERROR(strategy->Compile(system, written));
  ADVSIM_RETURN_IF_ERROR(CheckProbes(system, strategy->module_));
  return strategy;
}

absl::StatusOr<std::unique_ptr<TextStrategy>> TextStrategy::Parse(
    const System& system, std::string text) {
  auto strategy = std::make_unique<TextStrategy>();
  strategy->text = text;
  strategy->source_ = {"learned", std::move(text)};
  ADVSIM_ASSIGN_OR_RETURN(const syntax::File file,
                          ParseFile(strategy->source_));
  ADVSIM_RETURN_IF_ERROR(strategy->Compile(system, file.strategies.front()));
  return strategy;
}

absl::Status TextStrategy::Compile(const System& system,
                                   const syntax::Strategy& written) {
  written_ = written;
  power = written.weak ? Power::kWeak : Power::kStrong;
  heuristic = true;
  ADVSIM_ASSIGN_OR_RETURN(module_, CompileStrategy(system.program, written));
  return absl::OkStatus();
}

std::unique_ptr<Scheduler> TextStrategy::NewScheduler() const {
  return std::make_unique<RuleScheduler>(written_, module_);
}

}  // namespace advsim
