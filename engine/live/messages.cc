#include "engine/live/messages.h"

#include <algorithm>
#include <deque>
#include <map>

#include "language/runtime/network.h"

namespace advsim {

namespace {

constexpr int64_t kFurthest = 4096;

bool IsBuiltInType(const Type& type, const char* name) {
  return type.name == name &&
         Catalogue::BuiltIn().FindType(name).value_or(nullptr) == &type;
}

// Of equal messages, a broadcast's receiver is taken to have the first, and a
// channel's the first that nobody has had.
void AddSenders(const Execution& execution, int64_t step, const Mail& mail,
                std::vector<int64_t>& sources) {
  const bool consumes = !IsBroadcast(*mail.object->specification.type);
  if (consumes && step > kFurthest) return;
  std::map<Value, std::deque<int64_t>> waiting;
  for (int64_t at = std::max<int64_t>(0, step - kFurthest); at < step; ++at) {
    for (const StepRecord& call : execution.history()[at].Requests()) {
      if (call.request.kind != StepKind::kAtomic ||
          call.request.array != mail.object->atomic)
        continue;
      const Mail earlier = MailOf(execution.layout(), call);
      if (earlier.sent) waiting[*earlier.sent].push_back(at);
      if (consumes && !earlier.sent && !waiting[earlier.received[0]].empty())
        waiting[earlier.received[0]].pop_front();
    }
  }
  for (const Value& message : mail.received) {
    std::deque<int64_t>& senders = waiting[message];
    if (senders.empty()) continue;
    if (std::ranges::count(sources, senders.front()) == 0)
      sources.push_back(senders.front());
    senders.pop_front();
  }
}

std::vector<int64_t> QuorumMessagesTo(const Execution& execution,
                                      int64_t step) {
  const Layout& layout = execution.layout();
  const std::vector<StepRecord>& history = execution.history();
  const Request& request = history[step].request;
  if (request.kind != StepKind::kAtomic ||
      Network::Of(*layout.atomics[request.array]) == nullptr ||
      (request.operation != Network::kDeliver &&
       request.operation != Network::kGather)) {
    return {};
  }
  const auto reply_of = [&](int64_t at) {
    return layout.store.Decode<Value>(history[at].reply);
  };
  const Value own = reply_of(step);
  std::vector<Value> wanted(own.items().begin(), own.items().end());
  // Of a late request: the like ones, sent since, that this server has had.
  int overtaking = 0;
  std::vector<int64_t> sources;
  for (int64_t at = step - 1;
       at >= std::max<int64_t>(0, step - kFurthest) && !wanted.empty(); --at) {
    const Request& earlier = history[at].request;
    if (earlier.kind != StepKind::kAtomic || earlier.array != request.array)
      continue;
    if (request.operation == Network::kGather) {
      if (earlier.operation != Network::kDeliver ||
          reply_of(at)[0] != history[step].process)
        continue;
      const auto found = std::ranges::find(wanted, reply_of(at)[4]);
      if (found == wanted.end()) continue;
      wanted.erase(found);
      sources.push_back(at);
    } else if (earlier.operation == Network::kDeliver) {
      overtaking += earlier.first == request.first &&
                    std::ranges::equal(reply_of(at).items().subspan(1, 3),
                                       own.items().subspan(1, 3));
    } else if (earlier.operation == Network::kSend &&
               layout.AtomicCall(earlier).arguments ==
                   std::array{own[1], Value::Tuple({own[2], own[3]})} &&
               (own[0] == Network::kAnybody ? overtaking-- == 0
                                            : own[0] == history[at].process)) {
      return {at};
    }
  }
  return sources;
}

}  // namespace

bool IsBroadcast(const Type& type) { return IsBuiltInType(type, "broadcast"); }

Value MessagesOf(const Value& state) {
  std::vector<Value> messages;
  for (const Value& kind : state.items())
    messages.insert(messages.end(), kind[1].AsInt(), kind[0]);
  return Value::Tuple(std::move(messages));
}

Mail MailOf(const Layout& layout, const StepRecord& call) {
  if (call.request.kind != StepKind::kAtomic || !call.taken) return {};
  const Instance& object = *layout.atomics[call.request.array];
  const Type& type = *object.specification.type;
  const bool to_all = IsBroadcast(type);
  if (!to_all && !IsBuiltInType(type, "channel")) return {};
  const std::string& operation = type.operations[call.request.operation].name;
  const auto [first, second] = layout.AtomicCall(call.request).arguments;
  const Value reply = layout.store.Decode<Value>(call.reply);
  Mail mail = {&object};
  if (operation == "send") {
    mail.sent = first;
  } else if (!to_all) {
    mail.received = {reply};
  } else if (reply.is_tuple()) {
    mail.received.assign(reply.items().begin(), reply.items().end());
  } else if (reply == true && first.is_int()) {
    mail.received.assign(std::max<int64_t>(0, first.AsInt()), second);
  }
  if (!call.optional) return mail;
  std::map<Value, int64_t> genuine;
  for (const Value& kind : call.before.items())
    genuine[kind[0]] = kind[1].AsInt();
  for (const Value& message : mail.received) {
    if (genuine[message]-- <= 0) mail.forged.push_back(message);
  }
  return mail;
}

std::vector<int64_t> MessagesTo(const Execution& execution, int64_t step) {
  std::vector<int64_t> sources = QuorumMessagesTo(execution, step);
  for (const StepRecord& call : execution.history()[step].Requests()) {
    const Mail mail = MailOf(execution.layout(), call);
    if (!mail.received.empty()) AddSenders(execution, step, mail, sources);
  }
  return sources;
}

}  // namespace advsim
