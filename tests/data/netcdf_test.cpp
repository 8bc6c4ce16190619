#include <netcdf.h>

#include <map>

#include "tests/data/data_files.h"

namespace dgcc::testing {
namespace {

struct NetcdfVariable {
  std::string name;
  std::vector<std::string> dimensions;  ///< None for coordinates, which make their own.
  std::vector<double> values;
  int type = NC_DOUBLE;
  std::map<std::string, double> numbers;
  std::string axis;
};

class Netcdf : public DataFiles {
 protected:
  std::filesystem::path write(int format, const std::vector<NetcdfVariable>& variables) const {
    const std::filesystem::path path = folder_ / "data";
    const auto check = [](int status) { EXPECT_EQ(status, NC_NOERR) << nc_strerror(status); };
    int file = 0;
    check(nc_create(path.c_str(), format, &file));
    std::map<std::string, int> dimensions;
    for (const NetcdfVariable& variable : variables) {
      const char* name = variable.name.c_str();
      std::vector<int> ids;
      for (const std::string& each : variable.dimensions) ids.push_back(dimensions.at(each));
      if (ids.empty()) {
        check(nc_def_dim(file, name, variable.values.size(), &dimensions[name]));
        ids = {dimensions[name]};
      }
      int id = 0;
      check(nc_def_var(file, name, variable.type, static_cast<int>(ids.size()), ids.data(), &id));
      if (format == NC_NETCDF4) check(nc_def_var_deflate(file, id, 1, 1, 1));
      for (const auto& [key, value] : variable.numbers) {
        check(nc_put_att_double(file, id, key.c_str(),
                                key == "_FillValue" ? variable.type : NC_DOUBLE, 1, &value));
      }
      if (!variable.axis.empty())
        check(nc_put_att_text(file, id, "axis", 1, variable.axis.c_str()));
    }
    check(nc_enddef(file));
    for (int id = 0; id < std::ssize(variables); ++id) {
      check(nc_put_var_double(file, id, variables[id].values.data()));
    }
    check(nc_close(file));
    return path;
  }

  std::string error(const std::vector<NetcdfVariable>& variables,
                    const std::string& name = "") const {
    return message_of<InputError>([&] { grid_in(write(0, variables), 2, name); });
  }

  const NetcdfVariable x_{"x", {}, {1, 2, 3}};
  const NetcdfVariable y_{"y", {}, {4, 6}};
  const NetcdfVariable z_{"z", {"y", "x"}, {43, 46, 49, 64, 68, 72}};
};

TEST_F(Netcdf, EveryLayoutGivesTheSameAsText) {
  const std::string digest = grid("1 6 64\n2 6 68\n3 6 72\n1 4 43\n2 4 46\n3 4 49\n")->digest();
  const std::vector<NetcdfVariable> layouts[] = {
      {x_, y_, z_},
      {{"LAT", {}, {6, 4}, NC_FLOAT},
       {"lon", {}, {3, 2, 1}},
       {"bed", {"lon", "LAT"}, {72, 49, 68, 46, 64, 43}}},
      {{"time", {}, {0}},
       {.name = "north", .values = {6, 4}, .axis = "Y"},
       {"i", {}, {1, 2, 3}, NC_INT, {}, "X"},
       {"bed",
        {"time", "north", "i"},
        {48, 56, 64, 6, 12, 18},
        NC_SHORT,
        {{"scale_factor", 0.5}, {"add_offset", 40}}}}};
  for (const int format : {0, NC_64BIT_OFFSET, NC_64BIT_DATA, NC_NETCDF4}) {
    for (const auto& layout : layouts) {
      const auto read = grid_in(write(format, layout));
      EXPECT_EQ(read->at({1.5, 5, 0}), 55.25);
      EXPECT_EQ(read->digest(), digest);
    }
  }
}

TEST_F(Netcdf, OnlyThePartUnderTheMeshIsReadInSlabs) {
  NetcdfVariable x{"x"}, y{"y"}, values{"c", {"y", "x"}};
  for (int i = 0; i < 1100; ++i) x.values.push_back(i);
  for (int j = 1199; j >= 0; --j) {
    y.values.push_back(j);
    for (int i = 0; i < 1100; ++i) values.values.push_back(2000 * j + i);
  }
  const auto read = grid_in(write(0, {x, y, values}), 2, "", {{{10, 20, 0}, {1090, 1150, 0}}});
  for (int j = 20; j < 1150; ++j) ASSERT_EQ(read->at({10.5, j + 0.25, 0}), 2000 * j + 510.5);
  EXPECT_THROW(read->at({10, 5, 0}), InputError);
}

TEST_F(Netcdf, GapsAreNoData) {
  using Numbers = std::map<std::string, double>;
  for (const auto& [mark, numbers] : {std::pair{-1.0, Numbers{{"_FillValue", -1}}},
                                      {-999.9, Numbers{{"missing_value", -999.9}}},
                                      {500, Numbers{{"valid_max", 100}}},
                                      {NC_FILL_FLOAT, Numbers{}}}) {
    const auto read = grid_in(
        write(0, {x_, y_, {"z", {"y", "x"}, {43, 46, 49, 64, 68, mark}, NC_FLOAT, numbers}}));
    EXPECT_EQ(read->at({2, 5, 0}), 57);
    EXPECT_CONTAINS(message_of<InputError>([&] { read->at({3, 5, 0}); }), "no data at (3, 5)");
  }
}

TEST_F(Netcdf, WhatNeedsAGuessIsRefused) {
  const NetcdfVariable other{"n", {"y", "x"}, {0, 0, 0, 2, 2, 2}};
  EXPECT_EQ(grid_in(write(0, {x_, y_, z_, other}), 2, "n")->at({1, 5, 0}), 1);
  EXPECT_CONTAINS(error({x_, y_, z_, other}), "has the variables 'z', 'n'; name one");
  EXPECT_CONTAINS(error({x_, y_, z_}, "bed"), "has no variable 'bed'; it has 'x', 'y', 'z'");
  EXPECT_CONTAINS(error({{"x", {}, {1, 3, 2}}, y_, z_}), "has 3 and then 2 in 'x', at entry 2");
  EXPECT_CONTAINS(error({x_, {"time", {}, {0, 1}}, {"z", {"time", "x"}, z_.values}}),
                  "2 entries of 'z' along 'time', which is no known axis");
  for (const int format : {0, NC_NETCDF4}) {
    const std::string bytes = read_file(write(format, {x_, y_, z_}));
    EXPECT_CONTAINS(grid_error(bytes.substr(0, bytes.size() - 1)), "cut short");
  }
}

TEST_F(Netcdf, ANameLikeAnAddressIsALocalPath) {
  const std::string bytes = read_file(write(0, {x_, y_, z_}));
  folder_.write("file:/data#mode=zarr", bytes);
  EXPECT_EQ(grid_in(folder_.path().string() + "/file://data#mode=zarr")->at({1, 4, 0}), 43);
}

}  // namespace
}  // namespace dgcc::testing
