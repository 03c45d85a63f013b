#ifndef ADVSIM_ANALYSIS_SCENES_H_
#define ADVSIM_ANALYSIS_SCENES_H_

#include <deque>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "analysis/messages/play.pb.h"
#include "engine/graph/graph.h"
#include "engine/live/execution.h"
#include "engine/machine/machine.h"

namespace advsim {

// Fills in what the states and steps of a game look like, by replaying the way
// to each on the live engine. The graph must have no reductions.
class Scenes {
 public:
  Scenes(const System& system, const Graph& graph, pb::Game& game);

  // With its edges. States come in order.
  absl::Status Add(StateId state);
  // Its place among the game's texts.
  int Text(const std::string& text);

 private:
  // The place of an entry in one of the game's tables.
  template <typename Entry>
  int Place(google::protobuf::RepeatedPtrField<Entry>& table,
            const Entry& entry);

  void Replay(StateId state);
  void Take(const Edge& edge);
  int Pause(StateId state, int process);
  std::string Variables(StateId state, int process);
  void Mark(const std::string& file, const std::string& text, int line,
            bool is_next, pb::Game::Pause& pause);
  int Memory();
  int StepAlong(StateId state, const Edge& edge);

  const System& system_;
  const Graph& graph_;
  pb::Game& game_;
  Execution execution_;
  // It knows which variables still matter, and so are the same on every way.
  Machine machine_;
  struct Origin {
    StateId from;
    Edge edge;
    std::vector<uint32_t> state;  // In the machine.
  };
  std::vector<Origin> origins_;
  std::optional<StateId>
      replayed_;  // Where `execution_` is, if by the origins.
  // A node is named by its process, and by how many that has made before.
  std::vector<std::deque<std::string>> node_names_;
  std::vector<size_t> nodes_made_;
  int64_t next_name_ = 0;
  absl::flat_hash_map<std::pair<const void*, std::string>, int> places_;
  std::map<std::vector<int>, int> memories_;
  std::map<std::string, std::string> code_;  // C++, by path.
  std::map<std::pair<const std::string*, int>, int>
      excerpts_;  // By text and line.
};

}  // namespace advsim

#endif  // ADVSIM_ANALYSIS_SCENES_H_
