#include <fcntl.h>
#include <gtest/gtest.h>
#include <sys/file.h>
#include <unistd.h>

#include <fstream>

#include "runtime/output/frame_list.h"
#include "runtime/output/output_folder.h"
#include "runtime/output/own_files.h"
#include "tests/common/errors.h"
#include "tests/common/files.h"

namespace dgcc::testing {
namespace {

using namespace runtime;

/// What this process has asked the system to write.
std::int64_t bytes_written() {
  std::ifstream counts("/proc/self/io");
  std::int64_t count = 0;
  for (std::string key; counts >> key >> count;) {
    if (key == "wchar:") return count;
  }
  return -1;
}

/// All but the stamp and the blanks.
std::string listed_in(const std::filesystem::path& path) {
  std::string text = read_file(path);
  std::erase(text, ' ');
  return text.substr(text.find("<VTKFile"));
}

TEST(FrameList, IsWholeAfterEveryFrame) {
  const TemporaryFolder folder;
  FrameList grown(folder / "grown.pvd", {});
  std::vector<Frame> frames;
  for (int number = 0; number < 300; ++number) {
    frames.push_back({number, number / 7.0, 1, static_cast<std::uint32_t>(number)});
    grown.add(frames.back());
    const FrameList at_once(folder / "at_once.pvd", frames);
    ASSERT_EQ(listed_in(folder / "grown.pvd"), listed_in(folder / "at_once.pvd")) << number;
  }
  grown.trim();
  EXPECT_EQ(read_file(folder / "grown.pvd"), read_file(folder / "at_once.pvd"));
}

TEST(FrameList, WritesInProportionToItsLength) {
  const TemporaryFolder folder;
  const std::int64_t before = bytes_written();
  if (before < 0) GTEST_SKIP() << "the system does not count writes";
  FrameList list(folder / "solution.pvd", {});
  for (int number = 0; number < 5000; ++number) list.add({number, number / 7.0});
  list.trim();
  EXPECT_LT(bytes_written() - before, 8 * file_size(folder / "solution.pvd"));
}

TEST(OutputFolder, IsLockedThroughAFileThatGoesWithTheRun) {
  const TemporaryFolder folder;
  const auto claim = [&] { return OutputFolder(folder.path(), [](auto) { return false; }); };
  const std::filesystem::path lock = folder.write(".dgcc-lock", "");  // As after a kill.
  const int descriptor = open(lock.c_str(), O_RDWR);
  ASSERT_EQ(flock(descriptor, LOCK_EX | LOCK_NB), 0);
  EXPECT_CONTAINS(message_of<InputError>(claim), "another run is writing");
  close(descriptor);
  {
    const OutputFolder first = claim();
    for (int attempt = 0; attempt < 2; ++attempt) {
      EXPECT_CONTAINS(message_of<InputError>(claim), "another run is writing");
    }
  }
  EXPECT_TRUE(is_empty(folder.path()));
}

TEST(OwnFiles, AreKnownHoweverFarBackTheirMarkLies) {
  const TemporaryFolder folder;
  for (std::size_t gap = (1 << 16) - 40; gap < (1 << 16) + 5; ++gap) {
    const std::string start = hdf5_signature + std::string(gap, 'a');
    EXPECT_TRUE(is_own_file(folder.write("checkpoint", start + written_by))) << gap;
    EXPECT_FALSE(is_own_file(folder.write("checkpoint", start + "written by me"))) << gap;
  }
  const std::string header = "x," + std::string(100'000, 'a');
  EXPECT_TRUE(is_own_file(folder.write("final.csv", header + ",nu\n0,0,0\n")));
  EXPECT_FALSE(is_own_file(folder.write("final.csv", header + "\n0,nu\n")));
}

}  // namespace
}  // namespace dgcc::testing
