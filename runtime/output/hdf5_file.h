#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

namespace dgcc::runtime {

struct Hdf5Failure : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// An HDF5 file whose root has attributes and flat arrays of doubles. It uses only structures that
/// carry checksums, so damage shows as a failure to read. Every member throws Hdf5Failure.
class Hdf5File {
 public:
  enum class Mode { Read, Create };

  Hdf5File(const std::filesystem::path& path, Mode mode);
  Hdf5File(const Hdf5File&) = delete;
  Hdf5File& operator=(const Hdf5File&) = delete;
  ~Hdf5File();
  /// Unlike the destructor, it reports a failure to write. Gives the size that the file needs.
  std::size_t close();

  void set_integer(const char* name, std::int64_t value);
  void set_real(const char* name, double value);
  void set_text(const char* name, const std::string& value);
  bool has_attribute(const char* name) const;
  std::int64_t integer(const char* name) const;
  double real(const char* name) const;
  std::string text(const char* name) const;

  void create_array(const char* name, std::size_t size);
  void write(const char* name, std::size_t offset, std::span<const double> values);
  void set_array(const char* name, std::span<const double> values);
  std::size_t array_size(const char* name) const;
  void read(const char* name, std::size_t offset, std::span<double> values) const;
  std::vector<double> array(const char* name) const;

  /// No fewer bytes than a file needs for so many values, in a few arrays.
  static std::size_t bytes_for(std::size_t values);

 private:
  std::int64_t id_ = -1;
};

}  // namespace dgcc::runtime
