#ifndef ADVSIM_CLI_HELP_H_
#define ADVSIM_CLI_HELP_H_

#include <string>

#include "cli/command.h"

namespace advsim {

inline constexpr char kPurpose[] =
    "runs randomized concurrent programs against an adversarial scheduler";
inline constexpr char kExitStatuses[] =
    "0 done or holds, 1 violated or differs, 2 bad input, 3 unknown, 4 a bug";

// From first use to last.
std::vector<Command> CommandsInOrder();

inline constexpr const char* kVersion = "0.1.0";

std::string Help();
std::string Help(const Command& command);

}  // namespace advsim

#endif  // ADVSIM_CLI_HELP_H_
