#ifndef ADVSIM_ENGINE_LIVE_MESSAGES_H_
#define ADVSIM_ENGINE_LIVE_MESSAGES_H_

#include <cstdint>
#include <vector>

#include "engine/live/execution.h"

namespace advsim {

bool IsBroadcast(const Type& type);
// Those in a broadcast's state, as a tuple.
Value MessagesOf(const Value& state);

// What a call on the built-in `channel` or `broadcast` has sent and received.
struct Mail {
  const Instance* object = nullptr;  // Null for any other step.
  std::optional<Value> sent;
  std::vector<Value> received;
  std::vector<Value> forged;  // Of those received.
};
Mail MailOf(const Layout& layout, const StepRecord& call);

// The earlier steps whose messages a recorded step receives. In a quorum those
// are, for a delivery, the sending, and for a gathering the deliveries whose
// replies it has picked. It looks at a few thousand steps.
std::vector<int64_t> MessagesTo(const Execution& execution, int64_t step);

}  // namespace advsim

#endif  // ADVSIM_ENGINE_LIVE_MESSAGES_H_
