#pragma once

#include <stdexcept>
#include <string>
#include <vector>

#pragma GCC visibility push(default)

namespace dgcc {

/// A stretch of a text file. Lines and columns count from 1, columns in characters; 0 is unknown.
struct Place {
  std::string file;
  int line = 0;
  int column = 0;
  int length = 1;
  std::string source_line;
};

struct Diagnostic {
  enum class Severity { Error, Warning, Note };

  Severity severity = Severity::Error;
  Place place;
  std::string message;

  /// `file:LINE:COLUMN: error: message`, then the line and a caret, as far as the place is known.
  std::string text() const;
};

/// The base of every exception that dgcc throws. `what()` is all the diagnostics, ready to print.
class Error : public std::runtime_error {
 public:
  explicit Error(std::vector<Diagnostic> diagnostics);
  explicit Error(const std::string& message);
  Error(const Place& place, const std::string& message);

  const std::vector<Diagnostic>& diagnostics() const { return diagnostics_; }

 private:
  std::vector<Diagnostic> diagnostics_;
};

/// A program, mesh, table, checkpoint or output folder cannot be used. Exit status 1.
class InputError : public Error {
 public:
  using Error::Error;
};

/// An option or a call makes no sense. Exit status 2.
class UsageError : public Error {
 public:
  using Error::Error;
};

/// The solution is no longer finite or admissible, or its time step collapsed. Exit status 3.
class SolutionError : public Error {
 public:
  using Error::Error;
};

/// The back end cannot be opened, or failed. Exit status 4.
class BackendError : public Error {
 public:
  using Error::Error;
};

}  // namespace dgcc

#pragma GCC visibility pop
