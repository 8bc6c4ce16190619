#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace dgcc::runtime::gmsh {

/// Reads the words and numbers of an MSH file. Every failure is an InputError that says where.
class Scanner {
 public:
  Scanner(std::string_view bytes, std::string name) : bytes_(bytes), name_(std::move(name)) {}

  /// Moves to the next line that starts with `$`, and gives the name there; empty at the end.
  std::string_view next_section();
  /// Reads the section's closing line, which must come next.
  void end_section();
  /// Moves past the section's closing line, if there is one.
  bool skip_section();

  /// Reads the 1 that shows a binary file's byte order. `size_bytes` is the width of its counts.
  void declare_binary(int size_bytes);
  /// In a binary file, numbers are binary from the next line to the end of the section.
  void start_data();
  bool is_binary() const { return size_bytes_ > 0; }

  /// The next word, even in binary data. Empty at the end of the file.
  std::string_view peek_word();
  std::string_view word();
  std::string_view rest_of_line();

  // The format's `int`, `size_t` and `double`.
  std::int64_t integer();
  std::int64_t size();
  double real();

  /// A `size` that counts items of at least `numbers` numbers each, which the file must hold.
  std::size_t count(const char* items, int numbers);

  /// Of the last word; 0 in a binary file.
  int line() const { return is_binary() ? 0 : line_; }
  [[noreturn]] void refuse(const std::string& message) const;

 private:
  void skip_space();
  void advance();
  template <typename T>
  T binary();
  template <typename T>
  T number(const char* expected);
  [[noreturn]] void refuse_word(std::string_view found, const std::string& expected) const;

  std::string_view bytes_;
  std::string name_;
  std::string section_;
  std::size_t at_ = 0;
  int line_ = 1;
  int size_bytes_ = 0;
  bool swaps_bytes_ = false;
  bool in_data_ = false;
};

}  // namespace dgcc::runtime::gmsh
