#pragma once

#include <exception>
#include <string>
#include <utility>
#include <vector>

#include "dsl/syntax/source.h"

namespace dgcc::dsl {

struct Note {
  Span span;
  std::string message;
};

/// One fault in a program. It is thrown to abandon a statement, and caught into a Report.
struct Problem : std::exception {
  Problem(Span where, std::string text, std::vector<Note> more = {})
      : span(where), message(std::move(text)), notes(std::move(more)) {}

  /// For a fault that an earlier pass has reported.
  static Problem known() { return {{}, ""}; }

  Span span;
  std::string message;
  std::vector<Note> notes;
  bool is_settled = false;  ///< It lies in a definition of its own, whatever call led there.
};

/// Gathers problems, so that the user sees several at once.
class Report {
 public:
  /// Keeps the first problem of each place. Throws InputError once it holds too many.
  void add(Problem problem);
  void add(Span span, std::string message) { add(Problem(span, std::move(message))); }

  template <class Action>
  void attempt(Action&& action) {
    try {
      action();
    } catch (const Problem& problem) {
      add(problem);
    }
  }

  bool empty() const { return problems_.empty(); }
  /// Throws InputError with all the problems, in the order of the text, if there are any.
  void finish() const;

 private:
  std::vector<Diagnostic> diagnostics() const;

  std::vector<Problem> problems_;
};

}  // namespace dgcc::dsl
