#pragma once

#include <map>
#include <string>
#include <vector>

#include "data/table_cache.h"
#include "dsl/syntax/load.h"
#include "dsl/syntax/read_cpp.h"

namespace dgcc::dsl {

/// A boundary that a `boundary` statement still holds after later files have had their say.
struct Condition {
  const Statement* statement;
  std::vector<const Expression*> labels;
};

/// The statements of all of a program's files that hold, by name.
class Definitions {
 public:
  /// Takes in a module. Its statements replace those of earlier ones, where the language lets them.
  void add(std::shared_ptr<const Module> module, Report& report);

  /// The param, let, state variable or else monitor that a name means where it is written, or null.
  const Statement* value(const Word& name) const;
  /// A monitor may share its name with a let or a state variable.
  const Statement* monitor(const Word& name) const;
  /// The `fn` likewise. Library files do not see the user's names.
  const Statement* function(const Word& name) const;
  const Statement* library_function(const std::string& name) const;
  const CppFunction* cpp_function(const Word& name) const;
  /// Whatever the main file means by a name, or null.
  const Statement* named(const std::string& name) const;
  /// The library's own statement of a param or a field that the user has given again, or null.
  const Statement* library_param(const Statement& param) const;
  /// "; ..." that points to an `open let` whose value is this param, or nothing.
  std::string advice_to_vary(const std::string& param) const;
  /// `exact` also finds `manufactured`.
  const Statement* setting(const std::string& name) const;
  /// The flux, source, diffusion or viscous coupling of a state variable, or null. After `+=`, its
  /// value is a Sum.
  const Statement* equation(Statement::Kind kind, const std::string& variable) const;
  /// The user's last such statement, or else the library's, or null.
  const Statement* nearest(Statement::Kind kind) const;

  /// In the order of the program. A replaced param keeps its position.
  std::vector<const Statement*> all(Statement::Kind kind) const;
  const std::vector<const Statement*>& all() const { return statements_; }
  const std::vector<Condition>& conditions() const { return conditions_; }
  /// Each `name = value` whose name is no setting. They are errors, and define nothing.
  const std::vector<const Statement*>& strays() const { return strays_; }
  /// The names in statements that did not parse.
  std::vector<std::string> unparsed_names() const;
  /// Each statement that no longer holds, and the one that took its place.
  const std::vector<std::pair<const Statement*, const Statement*>>& replaced() const {
    return replaced_;
  }
  /// Whether a statement's file is taken in after the one that holds `span`.
  bool is_later(const Statement& statement, Span span) const;
  /// The main file as a whole.
  Span file() const { return file_; }

  CppLibrary cpp;
  /// Shared by all copies.
  std::shared_ptr<data::TableCache> tables = std::make_shared<data::TableCache>();

 private:
  using Table = std::map<std::string, const Statement*>;

  void define(const Statement& statement);
  void define_monitor(const Statement& statement);
  void set(const std::string& key, const Statement& statement);
  void add_sums(const Module& module);
  void add_setting(const Statement& statement);
  void claim_boundaries(const Statement& statement);
  void replace(const Statement* earlier, const Statement& later);

  Modules modules_;
  std::vector<std::shared_ptr<const Statement>> sums_;
  std::vector<const Statement*> statements_;
  std::vector<const Statement*> strays_;
  std::vector<std::pair<const Statement*, const Statement*>> replaced_;
  Table names_;
  Table monitors_;
  Table library_names_;
  Table library_params_;
  Table settings_;  ///< Also the equations, by kind and variable.
  std::map<std::string, const Expression*> boundary_labels_;
  std::vector<Condition> conditions_;
  Span file_;
};

}  // namespace dgcc::dsl
