#pragma once

#include <gtest/gtest.h>

#include "data/grid.h"
#include "data/table.h"
#include "tests/common/errors.h"
#include "tests/common/files.h"

namespace dgcc::testing {

class DataFiles : public ::testing::Test {
 protected:
  using Box = std::array<std::array<double, 3>, 2>;
  static constexpr Box everywhere{{{-1e9, -1e9, -1e9}, {1e9, 1e9, 1e9}}};

  static Place call() { return {.file = "case.claw", .line = 7}; }
  /// Not part of the project, so the tests skip where it is absent.
  static std::filesystem::path foreign(const std::string& name) {
    return source_file("../shared/data") / name;
  }

  static auto grid_in(const std::filesystem::path& file, int dim = 2, const std::string& name = "",
                      const Box& box = everywhere) {
    return data::read_grid({file, name, dim, box[0], box[1], call()});
  }
  auto grid(const std::string& bytes, int dim = 2, const std::string& name = "",
            const Box& box = everywhere) const {
    return grid_in(folder_.write("data", bytes), dim, name, box);
  }
  std::string grid_error(const std::string& bytes, int dim = 2,
                         const std::string& name = "") const {
    return message_of<InputError>([&] { grid(bytes, dim, name); });
  }

  auto table(const std::string& bytes, const std::string& name = "") const {
    return data::read_table(folder_.write("data", bytes), name, call());
  }
  std::string table_error(const std::string& bytes, const std::string& name = "") const {
    return message_of<InputError>([&] { table(bytes, name); });
  }

  TemporaryFolder folder_;
};

}  // namespace dgcc::testing
