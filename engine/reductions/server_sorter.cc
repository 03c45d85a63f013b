#include "engine/reductions/server_sorter.h"

#include <algorithm>
#include <numeric>

#include "core/base/growth.h"
#include "language/runtime/network.h"

namespace advsim {

ServerSorter::ServerSorter(Machine& machine, bool wanted)
    : machine_(machine), first_(machine.system().program.declared_processes) {
  int process = first_;
  for (const Layout::Server& server : machine.layout().servers) {
    if (wanted && server.member == 0 &&
        Network::Of(*server.network)->interchangeable()) {
      arrays_.push_back({server.network, process});
    }
    ++process;
  }
}

std::vector<std::string> ServerSorter::Names() const {
  std::vector<std::string> names;
  for (const Array& array : arrays_) names.push_back(array.network->path);
  return names;
}

void ServerSorter::Sort(uint32_t& memory, Cursor& cursor) {
  auto known = sorted_.find(memory);
  if (known == sorted_.end()) {
    if (!cursor.Learns()) return;
    ExpectGrowth(sorted_);
    known = sorted_.emplace(memory, Learn(memory, cursor)).first;
  }
  memory = known->second.memory;
  std::ranges::copy(orders_[known->second.order],
                    cursor.order.begin() + first_);
}

// A network that a memory does not list is as at first, with all servers alike.
ServerSorter::Sorted ServerSorter::Learn(uint32_t memory, Cursor& cursor) {
  Store& store = machine_.layout().store;
  std::vector<Word>& cells = cursor.words;
  cells.assign(machine_.memories()[memory].begin(),
               machine_.memories()[memory].end());
  std::vector<uint32_t> order(machine_.layout().servers.size());
  std::iota(order.begin(), order.end(), first_);
  for (const Array& array : arrays_) {
    for (size_t i = 0; i < cells.size(); i += 2) {
      if (cells[i] !=
          (ProcessTable::kAtomic | Word{array.network->atomic} << 32))
        continue;
      const Value state = store.Decode<Value>(cells[i + 1]);
      const auto own =
          std::span(order).subspan(array.first - first_, state.items().size());
      std::ranges::sort(own, {}, [&](uint32_t server) {
        return std::pair<const Value&, uint32_t>(state[server - array.first],
                                                 server);
      });
      std::vector<Value> entries;
      for (const uint32_t server : own)
        entries.push_back(state[server - array.first]);
      cells[i + 1] = store.Encode(Value::Tuple(std::move(entries)));
    }
  }
  return {machine_.NumberMemory(cursor), orders_.Intern(order)};
}

}  // namespace advsim
