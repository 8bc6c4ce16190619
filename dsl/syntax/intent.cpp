#include "dsl/syntax/intent.h"

#include <fmt/core.h>

#include "dsl/syntax/edit.h"
#include "dsl/syntax/spellings.h"
#include "dsl/syntax/vocabulary.h"
#include "support/text.h"

namespace dgcc::dsl {
namespace {

// All in lower case, and without underscores.
// clang-format off
constexpr std::string_view step_words[] = {
    "dt", "deltat", "Δt", "dtmax", "maxdt", "dtmin", "timestep", "tstep", "step", "stepsize",
    "maxstep", "cfl", "cflnumber", "cflmax", "maxcfl", "courant", "courantnumber"};
constexpr std::string_view step_count_words[] = {
    "steps", "nsteps", "numsteps", "maxsteps", "nt", "timesteps", "iterations"};
constexpr std::string_view cell_count_words[] = {
    "n", "nx", "ny", "nz", "dx", "dy", "dz", "Δx", "cells", "ncells", "numcells", "elements",
    "nelements", "numelements", "nelem", "resolution"};
constexpr std::string_view option_words[] = {"threads", "precision", "backend", "device", "refine"};

constexpr Spelling setting_synonyms[] = {
    {"t", "end"}, {"time", "end"}, {"tend", "end"}, {"tf", "end"}, {"tfinal", "end"},
    {"tmax", "end"}, {"tstop", "end"}, {"endtime", "end"}, {"finaltime", "end"},
    {"stoptime", "end"}, {"duration", "end"},
    {"degree", "order"}, {"polynomialorder", "order"}, {"polynomialdegree", "order"},
    {"polydeg", "order"}, {"u0", "initial"}, {"ic", "initial"}, {"init", "initial"},
    {"initialcondition", "initial"}, {"initialdata", "initial"}, {"solution", "exact"},
    {"exactsolution", "exact"}, {"tol", "tolerance"}, {"rtol", "tolerance"},
    {"reltol", "tolerance"}, {"grid", "mesh"}, {"domain", "mesh"}, {"snapshots", "frames"},
    {"nframes", "frames"}, {"numframes", "frames"}, {"numericalflux", "riemann"},
    {"riemannsolver", "riemann"}, {"scale", "viscosity.scale"}, {"sensor", "viscosity.sensor"},
    {"detector", "viscosity.detector"}, {"viscosityscale", "viscosity.scale"},
    {"viscositysensor", "viscosity.sensor"}, {"viscositydetector", "viscosity.detector"},
    {"gauges", "gauges.points"}, {"amr", "adapt"}, {"adaptive", "adapt"}, {"maxlevel", "adapt"},
    {"adapt.levels", "adapt"}, {"adapt.max", "adapt"}, {"adapt.maxlevel", "adapt"},
    {"adapt.min", "adapt.level"}, {"adapt.minlevel", "adapt.level"},
    {"adaptwhere", "adapt.where"}, {"adaptlevel", "adapt.level"}};
// clang-format on

std::string plain_form(const std::string& name) {
  std::string plain = ascii_lower(name);
  std::erase(plain, '_');
  return plain;
}

}  // namespace

bool is_step_word(const std::string& name) { return is_one_of(plain_form(name), step_words); }

std::string setting_meant_by(const std::string& name) {
  std::string plain = plain_form(name);
  if (is_one_of(plain, setting_names)) return plain;
  const Spelling* entry = std::ranges::find(setting_synonyms, plain, &Spelling::typed);
  return entry == std::end(setting_synonyms) ? "" : std::string(entry->meaning);
}

std::string why_there_is_no(const std::string& name) {
  const std::string plain = plain_form(name);
  if (is_step_word(name)) return fmt::format("; {}", how_steps_are_chosen);
  if (is_one_of(plain, step_count_words)) {
    return "; a run takes the steps that it needs to reach 'end', unless the option --steps stops "
           "it";
  }
  if (is_one_of(plain, cell_count_words)) {
    return "; the number of cells is the third argument of 'interval', 'rectangle' or 'box', and "
           "the polynomial degree is 'order'";
  }
  return is_one_of(plain, option_words) ? fmt::format("; that is the option --{}", plain) : "";
}

bool Intents::is_given(const std::string& setting, const Statement& statement) const {
  const Statement* given = definitions_.setting(setting == "manufactured" ? "exact" : setting);
  return given && (given->keyword.source == statement.keyword.source ||
                   given->keyword.source->kind == Source::Kind::Option);
}

bool Intents::claim(const std::string& setting, const Statement& statement) {
  return !is_given(setting, statement) && claimed_.insert(setting).second;
}

std::string Intents::advice(const Statement& statement, const std::string& value) {
  const std::string& name = statement.name.text;
  const std::string removal = remedy({statement.whole, ""});
  if (const std::string reason = why_there_is_no(name); !reason.empty()) return reason + removal;

  std::string meant = setting_meant_by(name);
  if (meant.empty()) {
    std::vector<std::string> names;
    append_words(names, setting_names);
    for (const Statement* param : definitions_.all(Statement::Kind::Param)) {
      if (param->keyword.source != statement.keyword.source) names.push_back(param->name.text);
    }
    meant = closest_word(name, names).value_or("");
  }
  if (meant.empty()) return "";
  if (!claim(meant, statement))
    return fmt::format("; the setting '{}' is given already{}", meant, removal);
  const char* keyword = is_one_of(meant, setting_names) ? "" : "param ";
  const std::string line =
      remedy({statement.whole, fmt::format("{}{} = {}", keyword, meant, value)});
  if (meant == name) return "; the setting of that name has no word before it" + line;
  return fmt::format("; did you mean '{}'?{}", meant, line.empty() ? "" : " Then" + line.substr(1));
}

}  // namespace dgcc::dsl
