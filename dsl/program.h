#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "dsl/gauges.h"
#include "dsl/law.h"
#include "dsl/settings.h"

namespace dgcc::dsl {

/// `--set NAME=EXPRESSION`.
struct Override {
  std::string name;
  std::string expression;
};

struct Lowered {
  Law law;
  Settings settings;
  std::vector<Diagnostic> warnings;
  /// It reads a measurement that was not given. The params that need one are 0, and the settings
  /// that need one have their defaults; the graph is final.
  bool lacks_measurement = false;
  GaugeRequest gauges;
};

/// A parsed program with all that it uses. Cheap to copy. Every member throws InputError.
class Program {
 public:
  static Program from_file(const std::filesystem::path& path);
  /// `name` stands in messages; relative paths start at `folder`.
  static Program from_text(const std::string& text, const std::string& name,
                           const std::filesystem::path& folder = {});

  Program with(const std::vector<Override>& overrides) const;

  /// Of the main file.
  std::string name() const;
  /// Comes before `lower`, as the mesh sets the dimension.
  MeshRequest mesh() const;
  Lowered lower(int dim, const Measurements& measurements = {}) const;

 private:
  struct Syntax;
  std::shared_ptr<const Syntax> syntax_;
};

}  // namespace dgcc::dsl
