// LLD and LL+D: each thread inserts into a backend of its own, and removes from
// any. Haas et al. 2016, section 6, listings 2 and 3 (whose line numbers appear
// below), and appendix F.4 for the observers.
//
// Both are locally linearizable. LLD may return `empty` although the backends
// were never all empty at once. LL+D rules that out in lines 46 to 52, and so
// is a linearizable bag.
//
// The paper's LL+D reads a "state" from inside each backend. Here that state is
// a count beside the backend, raised after each insert, so any backend will do:
// an insert that the count does not yet show is still pending, and can be
// linearized after the empty removal.
//
// LL+D compares a backend's node too, since another may take its place in the
// segment. A process announces itself at its first insert, under a lock, which
// is why both are blocking. With lifetime=n its thread terminates after n
// inserts: later threads reuse its node, and removals clean that up once it is
// empty. It may still remove. In `lld`, size counts the caller's backend; in
// `lld_global_size` it adds up all, one at a time.
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "core/object.h"
#include "objects/relaxed/backends.h"

namespace advsim {
namespace {

using Effect = Operation::Effect;

// A node is a backend's number, and that of its `alive` flag.
constexpr int kNull = -1;

// Listing 2.
struct Segment {
  explicit Segment(Setup& setup)
      : nodes(setup.NewArray("nodes", kNull)),
        alive(setup.NewArray<bool>("alive")),
        length(setup.NewCell<int>("l")),
        version(setup.NewCell<int>("version")),
        lock(setup.NewCell<Mutex>("lock")) {}

  Task<int> Announce(Process& p) const {
    co_await p.Lock(lock);
    const int l = co_await p.Read(length);
    int n = kNull;
    for (int i = 0; i < l && n == kNull; ++i) {
      const int candidate = co_await p.Read(nodes[i]);
      if (!co_await p.Read(alive[candidate])) n = candidate;
    }
    if (n == kNull) {
      n = p.id();  // A new node, since a process announces itself only once.
      co_await p.Write(nodes[l], n);
      co_await p.Write(length, l + 1);
    }
    co_await p.Write(alive[n], true);
    co_await p.FetchAndAdd(version, 1);
    co_await p.Unlock(lock);
    co_return n;
  }

  Task<> Cleanup(Process& p, int n, int old_version) const {
    co_await p.Lock(lock);
    const int l = co_await p.Read(length);
    int j = 0;
    while (j < l && co_await p.Read(nodes[j]) != n) ++j;
    if (j < l && !co_await p.Read(alive[n]) &&
        old_version == co_await p.Read(version)) {
      const int last = co_await p.Read(nodes[l - 1]);
      co_await p.Write(nodes[j], last);
      co_await p.Write(length, l - 1);
      co_await p.FetchAndAdd(version, 1);
      co_await p.Write(nodes[l - 1], kNull);
    }
    co_await p.Unlock(lock);
  }

  Array<int> nodes;
  Array<bool> alive;
  Cell<int> length;
  Cell<int> version;
  Cell<Mutex> lock;
};

enum class Variant { kLld, kLldPlus, kLocalSize, kGlobalSize };

// Listing 3, for any container whose backends are of its own type.
template <Variant kVariant>
class Lld final : public Object {
  static constexpr bool kPlus = kVariant == Variant::kLldPlus;
  // A backend that changed hands would count in the local size of both.
  static constexpr bool kTerminates = kVariant == Variant::kLld || kPlus;

 public:
  explicit Lld(Setup& setup)
      : type_(*setup.specification().type),
        lifetime_(kTerminates ? static_cast<int>(setup.Integer("lifetime"))
                              : 0),
        backends_(NewBackends(setup, "backend", setup.processes())),
        s_(setup),
        state_(setup.NewArray<int>("state")),
        local_node_(setup.NewLocal(kNull)),
        inserts_(setup.NewLocal(0)) {}

  Task<Value> Invoke(Process& p, const Call& call) const override {
    const Effect effect = type_.operations[call.operation].effect;
    if (effect == Effect::kInsert) return Insert(p, call);
    return effect == Effect::kOther ? Size(p, call) : Find(p, call);
  }

 private:
  Task<Value> Insert(Process& p, Call call) const {
    if (lifetime_ > 0 && p.Get(inserts_) == lifetime_) {
      co_await p.Refuse(
          "a process inserts after its thread has terminated: "
          "lifetime=" +
          std::to_string(lifetime_));
    }
    if (p.Get(local_node_) == kNull) {
      p.Set(local_node_, co_await s_.Announce(p));
    }
    const int n = p.Get(local_node_);
    co_await backends_[n].Invoke(p, call);
    if (kPlus) co_await p.FetchAndAdd(state_[n], 1);
    if (lifetime_ == 0) co_return kOk;
    p.Set(inserts_, p.Get(inserts_) + 1);
    if (p.Get(inserts_) == lifetime_) {  // 60: terminate.
      co_await p.Write(s_.alive[n], false);
      p.Set(local_node_, kNull);
    }
    co_return kOk;
  }

  // Removes, or peeks.
  Task<Value> Find(Process& p, Call call) const {
    if (const int n = p.Get(local_node_); n != kNull) {
      const Value e = co_await backends_[n].Invoke(p, call);
      if (e != kEmpty) co_return e;
    }
    for (Loop loop(p);; loop.Repeat()) {
      if (const std::optional<Value> e = co_await Round(p, call)) co_return *e;
    }
  }

  // Lines 25 to 55. No result means "retry".
  Task<std::optional<Value>> Round(Process& p, Call call) const {
    const int old_version = co_await p.Read(s_.version);
    const int l = co_await p.Read(s_.length);
    const int start = l > 1 ? co_await p.Flip(l) : 0;
    // Counts alone would not tell a backend from one that took its place.
    std::vector<std::pair<int, int>> states(kPlus ? l : 0);
    for (int visited = 0; visited < l; ++visited) {
      const int i = (start + visited) % l;
      const int n = co_await p.Read(s_.nodes[i]);
      if (old_version != co_await p.Read(s_.version)) co_return std::nullopt;
      const bool alive = co_await p.Read(s_.alive[n]);
      if (kPlus) states[i] = {n, co_await p.Read(state_[n])};
      const Value e = co_await backends_[n].Invoke(p, call);
      if (e != kEmpty) co_return e;
      if (!alive) {
        co_await s_.Cleanup(p, n, old_version);
        co_return std::nullopt;
      }
    }
    if (old_version != co_await p.Read(s_.version)) co_return std::nullopt;
    for (int visited = 0; kPlus && visited < l; ++visited) {  // 46
      const int i = (start + visited) % l;
      const int n = co_await p.Read(s_.nodes[i]);
      if (n != states[i].first ||
          co_await p.Read(state_[n]) != states[i].second) {
        co_return std::nullopt;
      }
    }
    co_return kEmpty;
  }

  Task<Value> Size(Process& p, Call call) const {
    if (kVariant == Variant::kLocalSize) {
      const int n = p.Get(local_node_);
      if (n == kNull) co_return 0;
      co_return co_await backends_[n].Invoke(p, call);
    }
    const int l = co_await p.Read(s_.length);
    int64_t sum = 0;
    for (int i = 0; i < l; ++i) {
      const int n = co_await p.Read(s_.nodes[i]);
      sum += (co_await backends_[n].Invoke(p, call)).AsInt();
    }
    co_return sum;
  }

  const Type& type_;
  int lifetime_;  // A thread terminates after this many inserts; 0 for never.
  std::vector<Client> backends_;
  Segment s_;
  Array<int> state_;
  Local<int> local_node_;
  Local<int> inserts_;
};

// The segment's lock makes every variant blocking.
Implementation Declare(const char* name, const char* type, const char* source,
                       Guarantee guarantee) {
  return {.name = name,
          .type = type,
          .source = std::string("Haas et al. 2016, ") + source,
          .guarantee = guarantee,
          .progress = Progress::kBlocking,
          .parameters = {ComponentParameter("backend", type)},
          .limits = {.reserved = {kEmpty}},
          .ignores_values = true,
          .deadlock_free = true};
}

Implementation Dynamic(const char* name, const char* type, Guarantee as_bag) {
  Implementation declared =
      Declare(name, type, "listings 2 and 3", Guarantee::kLocallyLinearizable);
  declared.also = {{"bag", as_bag}};
  declared.parameters.push_back(IntegerParameter("lifetime", 0));
  declared.limits.note =
      "with a lifetime, each process inserts at most so often";
  return declared;
}

struct Registrations {
  Registrations(const char* type, const char* observed)
      : lld(Dynamic("lld", type, Guarantee::kLocallyLinearizable)),
        lld_plus(Dynamic("lld_plus", type, Guarantee::kLinearizable)),
        local_size(Declare("lld", observed, "appendix F.4",
                           Guarantee::kLocallyLinearizable)),
        global_size(Declare("lld_global_size", observed, "appendix F.4",
                            Guarantee::kNone)) {}

  Registration<Lld<Variant::kLld>> lld;
  Registration<Lld<Variant::kLldPlus>> lld_plus;
  Registration<Lld<Variant::kLocalSize>> local_size;
  Registration<Lld<Variant::kGlobalSize>> global_size;
};

const Registrations kQueues("queue", "observed_queue");
const Registrations kStacks("stack", "observed_stack");

}  // namespace
}  // namespace advsim
