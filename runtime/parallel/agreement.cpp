#include "runtime/parallel/agreement.h"

#include <fmt/core.h>

#include <array>
#include <functional>

#include "dgcc/error.h"
#include "runtime/parallel/together.h"

namespace dgcc::runtime {
namespace {

/// One reduction, so that agreeing costs next to nothing.
bool hashes_agree(Communicator& ranks, const std::string& text) {
  const auto hash = static_cast<double>(std::hash<std::string>()(text) >> 12);
  std::array extremes{hash, -hash};
  ranks.maximum(extremes);
  return extremes[0] == -extremes[1];
}

/// Takes the next word from words that each end in a NUL.
std::string_view take_word(std::string_view& words) {
  const std::string_view word = words.substr(0, words.find('\0'));
  words.remove_prefix(std::min(words.size(), word.size() + 1));
  return word;
}

[[noreturn]] void refuse_difference(const std::string& difference) {
  using enum Diagnostic::Severity;
  throw UsageError({{Error, {}, "the ranks were given different problems: " + difference},
                    {Note,
                     {},
                     "ranks share one solve, and may differ only in lanes, threads and device; for "
                     "a solve on each, pass --alone or set DGCC_ALONE=1"}});
}

}  // namespace

void require_agreement(Communicator& ranks, const std::vector<Fact>& facts) {
  if (ranks.size() == 1) return;
  std::string own;
  for (const Fact& fact : facts) own += fact.name + '\0' + fact.value + '\0';
  if (hashes_agree(ranks, own)) return;

  if (ranks.rank() != 0) own.clear();
  const std::vector<std::byte> first = ranks.all_gather(std::as_bytes(std::span(own))).front();
  together(ranks, [&] {
    std::string_view words(reinterpret_cast<const char*>(first.data()), first.size());
    const std::string other_call = fmt::format("ranks 0 and {} make different calls", ranks.rank());
    for (const auto& [name, value, is_readable] : facts) {
      if (take_word(words) != name) refuse_difference(other_call);
      const std::string_view expected = take_word(words);
      if (expected == value) continue;
      refuse_difference(is_readable
                            ? fmt::format("{} is {} on rank 0, but {} on rank {}", name, expected,
                                          value, ranks.rank())
                            : fmt::format("{} differs between ranks 0 and {}", name, ranks.rank()));
    }
    if (!words.empty()) refuse_difference(other_call);
  });
}

}  // namespace dgcc::runtime
