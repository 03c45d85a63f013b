// What the packages install beside the binary, made from its commands and
// flags.
#ifndef ADVSIM_CLI_SHELL_FILES_H_
#define ADVSIM_CLI_SHELL_FILES_H_

#include <string>

namespace advsim {

std::string ManualPage(const std::string& version);  // In troff.
std::string BashCompletion();

}  // namespace advsim

#endif  // ADVSIM_CLI_SHELL_FILES_H_
