// Hunts for the implementations in faulty/, or in a test's own text.
#ifndef ADVSIM_TESTS_CHECKER_FAULTY_H_
#define ADVSIM_TESTS_CHECKER_FAULTY_H_

#include <fstream>
#include <sstream>
#include <string>
#include <vector>

#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "checker/hunt/hunt.h"
#include "tests/support/support.h"

namespace advsim {

inline std::string Faulty(const std::string& name) {
  std::stringstream text;
  text << std::ifstream("tests/checker/faulty/" + name + ".prog").rdbuf();
  return text.str();
}

// Of each [[usual|other|…]], one of the pieces stands.
inline std::string Mutated(std::string text, Random& random) {
  for (size_t at = 0; (at = text.find("[[")) != std::string::npos;) {
    const size_t end = text.find("]]", at);
    const std::vector<std::string> pieces =
        absl::StrSplit(text.substr(at + 2, end - at - 2), '|');
    text.replace(at, end + 2 - at,
                 pieces[random.Below(2) == 0
                            ? 0
                            : random.Below(static_cast<int>(pieces.size()))]);
  }
  return text;
}

// The bodies of locks, for two processes, of which many are broken. They define
// lock() and unlock(); the second takes one step.
inline const std::vector<std::string>& LockPatterns() {
  static const auto* const patterns = new std::vector<std::string>{R"(
    shared Flag[2]: cell(false)
    shared Turn: cell(0)
    function lock() {
      Flag[id].write(true)
      [[Turn.write(1 - id)|Turn.write(1 - id)|Turn.write(0)|]]
      [[while Flag[1 - id].read() && Turn.read() != id { }|await !Flag[1 - id].read() or Turn.read() == id|while Flag[1 - id].read() { }]]
    }
    function unlock() { Flag[id].write([[false|false|id == 0]]) })",
                                                                   R"(
    shared Flag[2]: cell(false)
    function lock() {
      while true {
        Flag[id].write(true)
        if !Flag[1 - id].read() { return }
        if [[id == 1|true|false]] { Flag[id].write(false) }
        [[while Flag[1 - id].read() && id == 1 { }||if flip(0, 1) == 1 { Flag[id].read() }]]
      }
    }
    function unlock() { Flag[id].write(false) })",
                                                                   R"(
    shared Busy: cell(false)
    shared Inner: mutex
    shared Turn: cell(0)
    function lock() {
      [[||await Turn.read() == id|while Turn.read() != id { }]]
      [[while Busy.test_and_set() { }|await !Busy.swap(true)|Inner.acquire(); Busy.write(true)]]
    }
    function unlock() { atomic { Busy.write(false); Turn.write(1 - id); [[|Inner.release()]] } })"};
  return *patterns;
}

// As a mutex, or around a counter that wraps round.
inline std::string RandomLock(bool as_mutex, Random& random) {
  const std::string body = absl::StrReplaceAll(
      Mutated(LockPatterns()[random.Below(3)], random), {{" or ", " || "}});
  return as_mutex ? "implementation mutant: mutex {" + body + R"(
    local holds = false
    operation acquire() { require !holds; lock(); holds = true }
    operation release() { require holds; holds = false; unlock() } })"
                  : R"(
    type toggle { state on = false; operation flick() { on = !on; return on } }
    implementation mutant: toggle {)" +
                        body + R"(
    shared On: cell(false)
    operation flick() { lock(); on = !On.read(); On.write(on); unlock(); return on } })";
}

inline Quarry QuarryIn(const std::string& quarry, const std::string& text) {
  return Ok(Quarry::Parse(quarry, Ok(CompileLibrary({"x.prog", text}))));
}

inline absl::StatusOr<Catch> HuntIn(const std::string& quarry,
                                    const std::string& text,
                                    const HuntOptions& options) {
  return Hunt(QuarryIn(quarry, text), options);
}

inline std::string WorkloadOf(const std::optional<Exhibit>& exhibit) {
  return exhibit ? exhibit->system.program.source().text : "nothing was found";
}

}  // namespace advsim

#endif  // ADVSIM_TESTS_CHECKER_FAULTY_H_
