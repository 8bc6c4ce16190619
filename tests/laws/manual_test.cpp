#include <gtest/gtest.h>

#include <iomanip>
#include <sstream>

#include "tests/common/command.h"
#include "tests/common/files.h"

namespace dgcc::testing {
namespace {

/// The contents of a page's fenced blocks of one language.
std::vector<std::string> listings(const std::string& page, const std::string& language) {
  const std::string text = read_file(source_file("docs/" + page));
  const std::string fence = "```" + language + "\n";
  std::vector<std::string> found;
  for (std::size_t at = text.find(fence); at != text.npos; at = text.find(fence, at)) {
    at += fence.size();
    found.push_back(text.substr(at, text.find("```", at) - at));
  }
  return found;
}

/// A command, and the starts of lines that it prints.
struct Session {
  std::vector<std::string> arguments;
  std::vector<std::string> shown;
};

std::vector<Session> sessions(const std::string& page) {
  const std::string prompt = "$ dgcc ";
  std::vector<Session> all;
  for (const std::string& listing : listings(page, "console")) {
    std::istringstream lines(listing);
    for (std::string line; std::getline(lines, line);) {
      if (!line.starts_with(prompt)) {
        all.back().shown.push_back(line.substr(0, line.find("...")));
        continue;
      }
      std::istringstream words(line.substr(prompt.size()));
      all.emplace_back();
      for (std::string word; words >> std::quoted(word);) all.back().arguments.push_back(word);
    }
  }
  return all;
}

TEST(Manual, TheTutorialRunsAsItIsWritten) {
  const TemporaryFolder folder;
  // Each listing starts with its file's name, as a comment.
  for (const std::string& text : listings("tutorial.md", "claw"))
    folder.write(text.substr(2, text.find('\n') - 2), text);
  std::vector<Session> all = sessions("tutorial.md");
  ASSERT_GE(all.size(), 8);
  for (Session& session : all) {
    SCOPED_TRACE(::testing::PrintToString(session.arguments));
    if (session.arguments[0] != "check") {
      session.arguments.insert(session.arguments.end(), {"--threads", "1", "--backend", "cpu"});
    }
    const Outcome outcome = run_dgcc(session.arguments, folder.path());
    const bool shows_error =
        !session.shown.empty() && session.shown[0].find("error:") != std::string::npos;
    EXPECT_EQ(outcome.status, shows_error ? 1 : 0) << outcome.err;
    EXPECT_EQ(outcome.err.find("warning"), std::string::npos) << outcome.err;
    for (const std::string& line : session.shown) {
      EXPECT_NE((outcome.out + outcome.err).find(line), std::string::npos) << outcome.err;
    }
  }
  EXPECT_TRUE(std::filesystem::exists(folder / "traffic.out/final.png"));
}

TEST(Manual, TheReferencesListingsPassTheCheck) {
  for (const char* page :
       {"language.md", "library-laws.md", "weights.md", "stiff.md", "../README.md"}) {
    const std::vector<std::string> texts = listings(page, "claw");
    EXPECT_FALSE(texts.empty());
    for (const std::string& text : texts) EXPECT_NO_THROW(check(Program::from_text(text))) << text;
  }
}

}  // namespace
}  // namespace dgcc::testing
