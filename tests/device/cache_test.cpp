#include <gtest/gtest.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <fstream>
#include <thread>

#include "codegen/compile/clang_compiler.h"
#include "codegen/compile/kernel_cache.h"
#include "dgcc/error.h"
#include "tests/common/files.h"
#include "tests/device/scoped_variable.h"

namespace dgcc::codegen {
namespace {

namespace fs = std::filesystem;
using namespace std::chrono_literals;
using testing::ScopedVariable;

class Cache : public ::testing::Test {
 protected:
  /// Whether the key was found. Found or not, its code must come back.
  static bool finds(const KernelCache& in, const std::string& key) {
    std::string code = key + std::string(1000, '\0');
    const CachedCode cached = in.find_or_make(key, [&] { return code; });
    EXPECT_EQ(cached.code, code);
    return cached.cache_hit;
  }
  bool finds(const std::string& key) const { return finds(cache, key); }
  fs::path entry(const std::string& key) const { return folder / (digest(key) + ".kernel"); }

  testing::TemporaryFolder home;
  fs::path folder = home / "new/cache";
  KernelCache cache{folder, 3500};  // Room for three entries.
};

TEST_F(Cache, KeepsEachKeyPrivately) {
  EXPECT_FALSE(finds("a"));
  EXPECT_FALSE(finds("b"));
  EXPECT_TRUE(finds("a"));
  EXPECT_EQ(fs::status(folder).permissions(), fs::perms::owner_all);
  EXPECT_EQ(fs::status(entry("a")).permissions(), fs::perms::owner_read | fs::perms::owner_write);
}

TEST_F(Cache, ReplacesDamagedAndUntrustedEntries) {
  finds("a");
  finds("b");
  const fs::path path = entry("a");
  const std::vector<std::function<void()>> damages{
      [&] { fs::resize_file(path, 0); },
      [&] { fs::resize_file(path, 500); },
      [&] { std::fstream(path, std::ios::in | std::ios::out).seekp(700).put('x'); },
      [&] { fs::copy_file(entry("b"), path, fs::copy_options::overwrite_existing); },
      [&] { fs::permissions(path, fs::perms::others_write, fs::perm_options::add); },
      [&] { fs::remove(path), mkfifo(path.c_str(), S_IRWXU); }};
  for (const auto& damage : damages) {
    damage();
    EXPECT_FALSE(finds("a"));
    EXPECT_TRUE(finds("a"));
  }
}

TEST_F(Cache, DropsTheLeastRecentlyUsedAndNothingOfTheUsers) {
  const fs::path notes = home.write("new/cache/notes.kernel", std::string(10000, 'x'));
  const fs::path abandoned = home.write(entry("z").string() + ".Ab12Cd", "partial");
  auto time = fs::file_time_type::clock::now() - 10h;
  fs::last_write_time(abandoned, time);
  for (const char* key : {"a", "b", "c"}) {
    finds(key);
    fs::last_write_time(entry(key), time += 1h);
  }
  finds("a");
  finds("d");
  EXPECT_FALSE(fs::exists(entry("b")));
  EXPECT_FALSE(fs::exists(abandoned));
  for (const fs::path& kept : {entry("a"), entry("c"), entry("d"), notes}) {
    EXPECT_TRUE(fs::exists(kept)) << kept;
  }
}

TEST_F(Cache, OneOfEightProcessesCompiles) {
  std::vector<pid_t> children;
  for (int i = 0; i < 8; ++i) {
    children.push_back(fork());
    if (children.back() != 0) continue;
    const CachedCode cached = cache.find_or_make("key", [] {
      std::this_thread::sleep_for(200ms);
      return "code";
    });
    _exit(cached.code != "code" ? 100 : cached.cache_hit ? 0 : 1);
  }
  int compiled = 0;
  for (const pid_t child : children) {
    int status = 0;
    waitpid(child, &status, 0);
    compiled += WIFEXITED(status) ? WEXITSTATUS(status) : 100;
  }
  EXPECT_EQ(compiled, 1);
  EXPECT_EQ(std::distance(fs::directory_iterator(folder), {}), 1);
}

TEST_F(Cache, FollowsTheEnvironmentAndSurvivesAnUnwritableHome) {
  // Not even root can make a folder inside a file.
  const std::string unwritable = home.write("file", "");
  const ScopedVariable temporary("TMPDIR", home / "tmp");
  const auto kept_in = [&](const std::string& chosen, const std::string& xdg,
                           const std::string& user, const fs::path& expected) {
    const ScopedVariable a("DGCC_CACHE", chosen), b("XDG_CACHE_HOME", xdg), c("HOME", user);
    EXPECT_FALSE(finds(KernelCache::from_environment(), "a"));
    return fs::exists(expected / entry("a").filename());
  };
  EXPECT_TRUE(kept_in(home / "chosen", home / "xdg", home.path(), home / "chosen"));
  EXPECT_TRUE(kept_in("", home / "xdg", home.path(), home / "xdg/dgcc"));
  EXPECT_TRUE(kept_in("", "", home.path(), home / ".cache/dgcc"));
  EXPECT_TRUE(kept_in("", "", unwritable, home / ("tmp/dgcc-" + std::to_string(geteuid()))));
  EXPECT_FALSE(kept_in(unwritable, "", home.path(), unwritable));

  const ScopedVariable size("DGCC_CACHE_MB", "1,5");
  EXPECT_THROW(KernelCache::from_environment(), UsageError);
}

class NamedCompiler final : public Compiler {
 public:
  explicit NamedCompiler(std::string name) : name_(std::move(name)) {}
  std::string identity() const override { return name_; }
  std::string extension() const override { return ".code"; }
  Compiled try_compile(const std::string& source) const override { return {name_ + source, ""}; }

 private:
  std::string name_;
};

TEST_F(Cache, IsKeyedOnCompilerAndSourceAndCanBeDumped) {
  const ScopedVariable chosen("DGCC_CACHE", folder);
  EXPECT_FALSE(compile_cached(NamedCompiler("a"), "bc").cache_hit);
  EXPECT_FALSE(compile_cached(NamedCompiler("ab"), "c").cache_hit);
  EXPECT_FALSE(compile_cached(NamedCompiler("b"), "bc").cache_hit);
  EXPECT_FALSE(compile_cached(NamedCompiler("a"), "c").cache_hit);

  const ScopedVariable dump("DGCC_DUMP", home / "dump");
  EXPECT_TRUE(compile_cached(NamedCompiler("a"), "bc").cache_hit);
  const std::string stem = home / ("dump/kernels-" + digest("bc").substr(0, 12));
  EXPECT_EQ(testing::read_file(stem + ".cpp"), "bc");
  EXPECT_EQ(testing::read_file(stem + ".code"), "abc");

  for (const char* part : {"clang version 19", "-O2", "linux"}) {
    EXPECT_NE(ClangCompiler().identity().find(part), std::string::npos) << part;
  }
}

}  // namespace
}  // namespace dgcc::codegen
