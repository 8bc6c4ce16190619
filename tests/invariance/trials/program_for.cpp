// All that differs between two trials of one law is in params, so they share their kernels.
#include <fmt/format.h>

#include <numeric>
#include <regex>

#include "tests/invariance/trials/wording.h"

namespace dgcc::testing {
namespace {

std::string literal_of(const Point& value, Rank rank, int dim) {
  if (rank == Rank::Real) return fmt::format("{}", value[0]);
  return fmt::format("[{}]", fmt::join(value.begin(), value.begin() + entries_of(rank, dim), ", "));
}

/// A word for each variable, in the wording's order and with its dye.
template <class Word>
std::string listed(const TrialLaw& law, const Wording& wording, Word word_for, const char* dye) {
  std::vector<std::string> words;
  for (std::size_t i = 0; i < law.variables.size(); ++i) {
    words.push_back(word_for(law.variables[wording.variables.empty() ? i : wording.variables[i]]));
  }
  if (wording.dye != 0) words.insert(wording.is_dye_first ? words.begin() : words.end(), dye);
  return fmt::format("{}", fmt::join(words, ", "));
}

/// The law as its author would have written it, with another `state` line.
std::string law_text(const TrialLaw& law, const Wording& wording) {
  if (wording.variables.empty() && wording.dye == 0) {
    return law.is_in_library ? "use " + law.name + "\n" : law.text();
  }
  const auto declared = [](const LawVariable& variable) {
    const Rank rank = variable.rank;
    return variable.name + (rank == Rank::Real ? "" : rank == Rank::Vector ? "[dim]" : "[3]");
  };
  const auto name_of = [](const LawVariable& variable) { return variable.name; };
  std::string text = law.text();
  const auto replace = [&](const char* pattern, const std::string& by) {
    text = std::regex_replace(text, std::regex(pattern), by);
  };
  for (const TrialLaw& used : trial_laws()) {
    const std::string line = "\nuse " + used.name + "\n";
    if (text.find(line) != text.npos) replace(line.c_str(), "\n" + used.text());
  }
  replace("\nstate .*", "\nstate " + listed(law, wording, declared, "dye"));
  replace(R"(\bstate\()", "arranged(");
  replace(R"(let wall = arranged\()", "let wall = beside_wall(");
  for (const auto& [function, dye] : {std::pair{"arranged", "0"}, {"beside_wall", "dye"}}) {
    text += fmt::format("fn {}({}) = state({})\n", function, listed(law, {}, name_of, ""),
                        listed(law, wording, name_of, dye));
  }
  if (wording.dye == 0) return text;

  if (text.find("\npositive ") == text.npos) {
    text += "positive dye\n";
  } else {
    replace("\npositive .*", "$&, dye");
  }
  return text +
         (law.carrier.empty() ? "flux dye = 0\n" : "flux dye = dye * (" + law.carrier + ")\n");
}

/// `share` runs from 1 in the left state to 0 in the right.
std::string data_text(const TrialProblem& problem, const Wording& wording) {
  const int dim = problem.dim();
  std::string text =
      fmt::format("param corner = {}\nparam front = {}\nparam bend = {}\nparam sharpness = {}\n",
                  literal_of(wording.origin, Rank::Vector, dim), problem.front, problem.bend,
                  problem.sharpness);
  std::string ripple = "0";
  for (int axis = 0; axis < dim; ++axis) {
    Point gradient{};
    gradient[axis] = 1 / problem.extent(axis);
    text +=
        fmt::format("param across{0} = {1}\nlet place{0} = dot(across{0}, pos - corner)\n", axis,
                    literal_of(wording.value(gradient, Rank::Vector, {-1}), Rank::Vector, dim));
    if (axis > 0) ripple += fmt::format(" + sin(2 * pi * place{0} + {0})", axis);
  }
  text += fmt::format(
      "let ahead = place0 - front + bend * ({})\n"
      "let share = sharpness * (if ahead < 0 then 1 else 0) +\n"
      "  (1 - sharpness) * (1 - sin(5 * ahead)) / 2\n",
      ripple);

  const TrialLaw& law = *problem.law;
  for (std::size_t i = 0; i < law.variables.size(); ++i) {
    const LawVariable& variable = law.variables[i];
    for (const auto& [side, state] :
         {std::pair{"left", &problem.left}, {"right", &problem.right}}) {
      const Point value = wording.value((*state)[i], variable.rank, variable.powers);
      text += fmt::format("param {}_{} = {}\n", side, variable.name,
                          literal_of(value, variable.rank, dim));
    }
  }
  if (wording.dye != 0) text += fmt::format("param dye_size = {}\n", wording.dye);
  const auto blend = [](const LawVariable& variable) {
    return fmt::format("share * left_{0} + (1 - share) * right_{0}", variable.name);
  };
  // The dye has jumps of its own, where the other variables have none.
  return text + fmt::format("initial = state({})\n",
                            listed(law, wording, blend,
                                   "if abs(place0 - 0.2537) < 0.1171 then dye_size else 0"));
}

}  // namespace

Program program_for(const TrialProblem& problem, const Wording& wording, double end) {
  const TrialLaw& law = *problem.law;
  std::string text = law_text(law, wording) + data_text(problem, wording);
  text +=
      fmt::format("boundary ends = {}\norder = {}\nend = {}\n",
                  problem.has_walls ? "wall" : "initial", problem.order, end * wording.units[1]);
  for (int axis = 1; axis < problem.dim(); ++axis) {
    text += fmt::format("periodic low{0}, high{0}\n", axis);
  }
  if (wording.ignores_time_error) text += "tolerance = 1e9\n";

  Program program = Program::from_text(text, law.name + ".claw");
  for (std::size_t i = 0; i < law.params.size(); ++i) {
    const LawParam& param = law.params[i];
    if (param.is_measured && !wording.gives_measured_params) continue;
    const Point value = wording.value(problem.params[i], param.rank, param.powers);
    program = program.with(param.name, literal_of(value, param.rank, problem.dim()));
  }
  return program;
}

}  // namespace dgcc::testing
