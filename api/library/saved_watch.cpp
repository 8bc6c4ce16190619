#include "api/library/saved_watch.h"

#include <nlohmann/json.hpp>

namespace dgcc::api {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Tally, looks, looked_at_step, looked_at_time, paced_steps, taken,
                                   shares_of_stable, watched_time, rough_time, viscous, limited)

std::string save_watch(const Tally& tally, const dsl::Findings& findings) {
  nlohmann::json json = {{"tally", tally}, {"warnings", nlohmann::json::array()}};
  for (const auto& [kind, warning] : findings.entries()) {
    if (kind.empty()) continue;
    json["warnings"].push_back({{"kind", kind},
                                {"file", warning.place.file},
                                {"line", warning.place.line},
                                {"column", warning.place.column},
                                {"message", warning.message}});
  }
  return json.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

void restore_watch(const std::string& text, Tally& tally, dsl::Findings& findings) {
  if (text.empty()) return;
  try {
    const nlohmann::json json = nlohmann::json::parse(text);
    dsl::Findings earlier;
    for (const nlohmann::json& warning : json.at("warnings")) {
      earlier.warn(warning.at("kind"),
                   {warning.at("file"), warning.at("line"), warning.at("column")},
                   warning.at("message"));
    }
    tally = json.at("tally").get<Tally>();
    findings = std::move(earlier);
  } catch (const nlohmann::json::exception&) {
    return;  // The solution does not depend on it, so the run can go on.
  }
}

}  // namespace dgcc::api
