#include "tests/cli/fixture.h"
#include "tests/common/backends.h"

namespace dgcc::testing {
namespace {

namespace fs = std::filesystem;

class PlotCommand : public CommandTest {
 protected:
  Outcome draw(Words words, int status = 0) const {
    words.insert(words.begin(), "plot");
    Outcome outcome = run_dgcc(words, folder.path());
    EXPECT_EQ(outcome.status, status) << words.back() << ": " << outcome.err;
    return outcome;
  }

  /// Gives the notes. `monitors` appears in the folder during the run.
  std::string run_shock(const std::string& frames, bool interrupted = false,
                        const std::string& monitors = "") const {
    const auto observer = [&](const Step& step) {
      if (step.number == 1 && !monitors.empty()) folder.write("shock.out/monitors.csv", monitors);
    };
    std::string notes;
    Solver(Program::from_file(folder / "shock.claw").with("frames", frames),
           options_for(Backend::Cpu))
        .run({.folder = folder / "shock.out",
              .overwrite = true,
              .observer = observer,
              .interrupted = [&, steps = 0]() mutable { return interrupted && ++steps > 30; },
              .on_warning = [&](const Diagnostic& note) { notes += note.text(); }});
    return notes;
  }
};

TEST_F(PlotCommand, DrawsWhatTheLibraryDoes) {
  solve({"shock.claw"});
  fs::remove(folder / "shock.out/checkpoint");
  EXPECT_EQ(draw({"shock.out", "--columns", "u,nu", "--frame", "2", "--limits", "-1:2"}).out,
            "picture in shock.out/plot.png\n");
  const PlotOptions options{
      .columns = {"u", "nu"}, .frame = 2, .limits = {-1, 2}, .file = folder / "own.png"};
  EXPECT_EQ(plot(folder / "shock.out", options), folder / "own.png");
  EXPECT_TRUE(file("own.png") == file("shock.out/plot.png"));
  draw({"shock.claw", "--resolution=0.5"});
  EXPECT_FALSE(file("own.png") == file("shock.out/plot.png"));
}

TEST_F(PlotCommand, BadOptionsNameTheCause) {
  solve({"shock.claw"});
  for (const auto& [words, message] : std::vector<std::pair<Words, std::string>>{
           {{"--columns=v"}, "no column 'v' to draw; there are u, nu"},
           {{"--frame=5"},
            "no frame 5; the run has 5, from solution_0000.vtu to solution_0004.vtu"},
           {{"--frame=-6"}, "no frame -6"},
           {{"--time=3"}, "they run from 0 to 0.4"},
           {{"--frame=1", "--animate"}, "only one of"},
           {{"--window=0:1"}, "--window takes ranges such as x=0:2"},
           {{"--window=y=0:1"}, "runs along x"},
           {{"--window=x=2:3"}, "whose x runs from 0 to 1"},
           {{"--limits=2:1"}, "must rise"},
           {{"--limits=nan:1"}, "finite"},
           {{"--limits=nu=0:1"}, "'nu', which is not drawn"},
           {{"--limits=0:1", "--scale=log"}, "above 0 on a logarithmic scale"},
           {{"--slice=z=0"}, "needs a 3D run, but this run is 1D"},
           {{"--contours=3"}, "needs a 2D or 3D run"},
           {{"-o", "a.pdf"}, "end the name with .png"},
           {{"--order=3"}, "see 'dgcc plot --help'"}}) {
    Words all = {"shock.out"};
    all.insert(all.end(), words.begin(), words.end());
    EXPECT_CONTAINS(draw(all, 2).err, message);
  }
  EXPECT_CONTAINS(draw({"nowhere.out"}, 1).err, "'nowhere.out' is no folder");
  EXPECT_CONTAINS(draw({"shock.out", "--monitors"}, 1).err, "holds no monitors.csv");
  EXPECT_FALSE(exists(folder / "shock.out/plot.png"));
  folder.write("mine.png", "mine");
  EXPECT_CONTAINS(draw({"shock.out", "-o", "mine.png"}, 1).err, "was not written by dgcc");
  EXPECT_EQ(file("mine.png"), "mine");
}

TEST_F(PlotCommand, ADamagedFrameIsAnErrorOrDoesNoHarm) {
  solve({"shock.claw"});
  const std::string name = "shock.out/solution_0004.vtu";
  const std::string whole = file(name);
  const PlotOptions options{.columns = {"u", "nu"}, .resolution = 0.25};
  const std::string sound = read_file(plot(folder / "shock.out", options));
  int refused = 0;
  for (std::size_t at = whole.find("\n_"); at < whole.size(); at += 29) {
    std::string damaged = whole;
    damaged[at] = static_cast<char>(damaged[at] ^ 0x41);
    folder.write(name, damaged);
    try {
      EXPECT_TRUE(read_file(plot(folder / "shock.out", options)) == sound) << at;
    } catch (const InputError& error) {
      EXPECT_CONTAINS(error.what(), "solution_0004.vtu: error: this file is damaged");
      ++refused;
    }
  }
  EXPECT_GT(refused, 20);
  folder.write(name, whole.substr(0, 300));
  EXPECT_CONTAINS(draw({"shock.out"}, 1).err, "is damaged");
}

TEST_F(PlotCommand, AProgramCalledPlotStillRuns) {
  for (const std::string name : {"plot.claw", "plot"}) {
    folder.write(name, sine_program);
    EXPECT_CONTAINS(run_dgcc({name, "--backend", "cpu"}, folder.path()).out, "results in plot.out");
  }
  EXPECT_EQ(draw({"plot.out", "--resolution=0.5"}).out, "picture in plot.out/plot.png\n");
}

TEST_F(PlotCommand, ARunDrawsItsMonitors) {
  run_shock("1", false, "t,lift,drag\n0,1,nan\n0.2,3,1\n0.4,2,1\n");
  plot(folder / "shock.out", {.monitors = true, .resolution = 1});
  EXPECT_TRUE(file("shock.out/monitors.png") == file("shock.out/plot.png"));
  fs::remove(folder / "shock.out/monitors.csv");
  run_shock("1");
  EXPECT_FALSE(exists(folder / "shock.out/monitors.png"));
}

TEST_F(PlotCommand, ARunsPicturesReplaceOnlyItsOwn) {
  const fs::path animation = folder / "shock.out/animation.webp";
  run_shock("2");
  EXPECT_TRUE(read_file(animation).starts_with("RIFF"));
  run_shock("1");
  EXPECT_FALSE(exists(animation));
  run_shock("20", true);
  EXPECT_TRUE(exists(folder / "shock.out/solution_0003.vtu"));
  EXPECT_FALSE(exists(animation));

  folder.write("shock.out/animation.webp", "RIFF of mine");
  const std::string notes = run_shock("2", false, "t,lift\n0,1\n1,high\n");
  EXPECT_CONTAINS(notes, "animation.webp' is left out: a file that dgcc did not write");
  EXPECT_CONTAINS(notes, "monitors.csv:3: note: ");
  EXPECT_EQ(read_file(animation), "RIFF of mine");
}

}  // namespace
}  // namespace dgcc::testing
