#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

namespace dgcc::runtime {

struct XmlElement {
  std::string name;
  std::string parent;
  std::map<std::string, std::string> attributes;

  /// Empty if it has none of that name.
  std::string operator[](const std::string& attribute) const;
};

/// The elements of one of dgcc's VTK files, as far as its binary data.
struct XmlHead {
  /// InputError unless the file is there, and is dgcc's.
  explicit XmlHead(const std::filesystem::path& path);

  std::vector<XmlElement> elements;
  std::size_t data_offset = 0;  ///< Of the appended data in the file; 0 without any.
};

/// For a file of results that is not as it was written.
[[noreturn]] void throw_damaged(const std::filesystem::path& path);

}  // namespace dgcc::runtime
