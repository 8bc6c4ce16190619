#pragma once

#include <filesystem>
#include <mutex>
#include <string>
#include <vector>

#include "dgcc/error.h"

namespace dgcc::data {

/// A local file, read through the NetCDF library, which is opened on first use. Every member throws
/// InputError at the place that it was given.
class NetcdfFile {
 public:
  struct Dimension {
    std::string name;
    std::size_t length = 0;
    bool operator==(const Dimension&) const = default;
  };
  struct Variable {
    int id = 0;
    std::string name;
    int type = 0;
    std::vector<Dimension> dimensions;  ///< The slowest first.
  };

  NetcdfFile(const std::filesystem::path& file, Place place);
  NetcdfFile(const NetcdfFile&) = delete;
  NetcdfFile& operator=(const NetcdfFile&) = delete;
  ~NetcdfFile();

  /// Those of the root group that hold numbers.
  const std::vector<Variable>& variables() const { return variables_; }
  /// Empty if there is no such attribute.
  std::string text(const Variable& variable, const char* attribute) const;
  /// How many entries along each dimension are stored together.
  std::vector<std::size_t> chunk_sizes(const Variable& variable) const;
  /// A block of values, unpacked as the CF conventions say, with NaN for no data.
  std::vector<double> read(const Variable& variable, const std::vector<std::size_t>& start,
                           const std::vector<std::size_t>& count) const;

  /// The message follows the file's name.
  [[noreturn]] void refuse(const std::string& message) const;

 private:
  struct Library;

  const Library& open_library() const;
  void check(int status) const;
  void list_variables();
  std::vector<double> numbers(const Variable& variable, const char* attribute) const;
  void unpack(const Variable& variable, std::vector<double>& values) const;
  double attribute_bytes(int variable, int count) const;
  double type_bytes(int type) const;

  std::unique_lock<std::mutex> lock_;  ///< The library is not thread-safe.
  std::filesystem::path file_;
  Place place_;
  const Library& library_;
  int id_ = 0;
  std::vector<Variable> variables_;
};

}  // namespace dgcc::data
