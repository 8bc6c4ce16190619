#include "tests/parallel/launch.h"

#include <algorithm>

#include "tests/common/command.h"

#ifndef DGCC_MPIEXEC
#define DGCC_MPIEXEC ""
#endif

namespace dgcc::testing {

void MpiTest::SetUp() {
  if (!std::filesystem::exists(DGCC_MPIEXEC)) GTEST_SKIP() << "this build has no MPI";
}

Process MpiTest::start(int ranks, const Words& command, const Environment& environment) const {
  // A hang fails the test after this many seconds.
  Words words{"timeout", "120", DGCC_MPIEXEC, "-n", std::to_string(ranks)};
  words.insert(words.end(), command.begin(), command.end());
  Environment settings{{"OMPI_ALLOW_RUN_AS_ROOT", "1"},
                       {"OMPI_ALLOW_RUN_AS_ROOT_CONFIRM", "1"},
                       {"OMPI_MCA_rmaps_base_oversubscribe", "1"},
                       {"OMPI_MCA_hwloc_base_binding_policy", "none"},
                       {"OMPI_MCA_mpi_yield_when_idle", "1"},
                       {"OMPI_MCA_pml", "ob1"},
                       {"OMPI_MCA_btl", "self,vader"},
                       {"OMPI_MCA_btl_vader_single_copy_mechanism", "none"},
                       {"OMPI_MCA_oob_tcp_if_include", "lo"},
                       {"OMPI_MCA_odls_base_sigkill_timeout", "0"},
                       {"OMPI_MCA_orte_tmpdir_base", folder_.path()}};
  for (const auto& [name, value] : environment) settings[name] = value;
  return Process(words, folder_.path(), settings);
}

Outcome MpiTest::run(int ranks, const Words& arguments, const Environment& environment) const {
  Words command{dgcc_command()};
  command.insert(command.end(), arguments.begin(), arguments.end());
  if (ranks == 1) return Process(command, folder_.path(), environment).wait();
  return start(ranks, command, environment).wait();
}

Outcome MpiTest::run_each(const Words& arguments, const std::vector<Words>& own) const {
  Words command;
  for (const Words& words : own) {
    if (!command.empty()) command.insert(command.end(), {":", "-n", "1"});
    const auto options = std::ranges::find_if(
        words, [](const std::string& word) { return word.find('=') == std::string::npos; });
    command.emplace_back("env");
    command.insert(command.end(), words.begin(), options);
    command.push_back(dgcc_command());
    command.insert(command.end(), options, words.end());
    command.insert(command.end(), arguments.begin(), arguments.end());
  }
  return start(1, command).wait();
}

int occurrences(const std::string& text, const std::string& phrase) {
  int count = 0;
  for (auto at = text.find(phrase); at != text.npos; at = text.find(phrase, at + 1)) ++count;
  return count;
}

}  // namespace dgcc::testing
