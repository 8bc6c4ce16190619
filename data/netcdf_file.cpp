#include "data/netcdf_file.h"

#include <fmt/core.h>
#include <netcdf.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <limits>
#include <map>

#include "support/shared_library.h"
#include "support/text.h"

namespace dgcc::data {
namespace {

// clang-format off
#define DGCC_NETCDF_FUNCTIONS(each) \
  each(open) each(close) each(strerror) each(inq) each(inq_format) each(inq_type) each(inq_dim) \
  each(inq_var) each(inq_var_chunking) each(inq_att) each(inq_attname) each(get_att_double) \
  each(get_att_text) each(get_att_string) each(free_string) each(get_vara_double)
// clang-format on

std::mutex& netcdf_mutex() {
  static std::mutex mutex;
  return mutex;
}

bool holds_numbers(int type) { return type >= NC_BYTE && type <= NC_UINT64 && type != NC_CHAR; }

/// What the library puts where nothing was written. Any byte may be data.
std::vector<double> default_fill(int type) {
  static const std::map<int, double> fills{{NC_SHORT, NC_FILL_SHORT},
                                           {NC_INT, NC_FILL_INT},
                                           {NC_FLOAT, NC_FILL_FLOAT},
                                           {NC_DOUBLE, NC_FILL_DOUBLE},
                                           {NC_USHORT, NC_FILL_USHORT},
                                           {NC_UINT, NC_FILL_UINT},
                                           {NC_INT64, static_cast<double>(NC_FILL_INT64)},
                                           {NC_UINT64, static_cast<double>(NC_FILL_UINT64)}};
  const auto found = fills.find(type);
  return found == fills.end() ? std::vector<double>() : std::vector{found->second};
}

double padded(double bytes) { return 4 * std::ceil(bytes / 4); }
double name_bytes(const char* name) { return 4 + padded(static_cast<double>(std::strlen(name))); }

}  // namespace

struct NetcdfFile::Library {
  // NOLINTNEXTLINE(bugprone-macro-parentheses)
#define DGCC_DECLARE(name) decltype(&nc_##name) name = nullptr;
  DGCC_NETCDF_FUNCTIONS(DGCC_DECLARE)
#undef DGCC_DECLARE
  std::string failure;
};

const NetcdfFile::Library& NetcdfFile::open_library() const {
  static const Library library = [] {
    Library found;
    // These functions have stayed as they are through all these versions.
    for (const char* suffix : {".19", ".22", "", ".18", ".15", ".13"}) {
      const SharedLibrary shared(std::string("libnetcdf.so") + suffix);
      if (found.failure.empty())
        found.failure = shared.is_open() ? "it lacks a function" : shared.failure();
#define DGCC_BIND(name) &&shared.bind(found.name, "nc_" #name)
      if (shared.is_open() DGCC_NETCDF_FUNCTIONS(DGCC_BIND)) {
#undef DGCC_BIND
        found.failure.clear();
        break;
      }
    }
    return found;
  }();
  if (library.failure.empty()) return library;
  refuse(
      fmt::format("needs the NetCDF library, which cannot be opened ({}); install it, as with "
                  "'apt install libnetcdf19'",
                  library.failure));
}

NetcdfFile::NetcdfFile(const std::filesystem::path& file, Place place)
    : lock_(netcdf_mutex()), file_(file), place_(std::move(place)), library_(open_library()) {
  // The library would fetch a URL. This path starts with a slash and has no two in a row, so it is
  // none.
  std::error_code error;
  const std::filesystem::path local = canonical(file, error);
  if (error) refuse("cannot be opened: " + error.message());
  check(library_.open(local.c_str(), NC_NOWRITE, &id_));
  try {
    list_variables();
  } catch (...) {
    library_.close(id_);
    throw;
  }
}

NetcdfFile::~NetcdfFile() { library_.close(id_); }

void NetcdfFile::refuse(const std::string& message) const {
  throw InputError(place_, fmt::format("'{}' {}", file_.string(), message));
}

void NetcdfFile::check(int status) const {
  if (status == NC_NOERR) return;
  refuse(
      fmt::format("cannot be read as NetCDF ({}); it may be damaged or cut short, so copy or "
                  "write it again",
                  library_.strerror(status)));
}

double NetcdfFile::type_bytes(int type) const {
  std::size_t bytes = 0;
  check(library_.inq_type(id_, type, nullptr, &bytes));
  return static_cast<double>(bytes);
}

double NetcdfFile::attribute_bytes(int variable, int count) const {
  double bytes = 8;
  for (int i = 0; i < count; ++i) {
    char name[NC_MAX_NAME + 1] = {};
    int type = 0;
    std::size_t length = 0;
    check(library_.inq_attname(id_, variable, i, name));
    check(library_.inq_att(id_, variable, name, &type, &length));
    bytes += name_bytes(name) + 8 + padded(static_cast<double>(length) * type_bytes(type));
  }
  return bytes;
}

/// The library reads zeros beyond the end of a classic file, so this adds up the least size that
/// the "NetCDF Classic Format Specification" gives it.
void NetcdfFile::list_variables() {
  int format = 0, dimensions = 0, count = 0, attributes = 0;
  check(library_.inq_format(id_, &format));
  check(library_.inq(id_, &dimensions, &count, &attributes, nullptr));
  const bool is_classic = format != NC_FORMAT_NETCDF4 && format != NC_FORMAT_NETCDF4_CLASSIC;
  char name[NC_MAX_NAME + 1] = {};
  double bytes = is_classic ? 24 + attribute_bytes(NC_GLOBAL, attributes) : 0;
  for (int id = 0; is_classic && id < dimensions; ++id) {
    check(library_.inq_dim(id_, id, name, nullptr));
    bytes += name_bytes(name) + 4;
  }
  for (int id = 0; id < count; ++id) {
    Variable variable{.id = id};
    int rank = 0;
    check(library_.inq_var(id_, id, name, &variable.type, &rank, nullptr, &attributes));
    variable.name = name;
    std::vector<int> ids(rank);
    check(library_.inq_var(id_, id, nullptr, nullptr, nullptr, ids.data(), nullptr));
    double entries = 1;
    for (const int dimension : ids) {
      std::size_t length = 0;
      check(library_.inq_dim(id_, dimension, name, &length));
      variable.dimensions.push_back({name, length});
      entries *= static_cast<double>(length);
    }
    if (is_classic) {
      bytes += name_bytes(variable.name.c_str()) + 4 * rank +
               (format == NC_FORMAT_CLASSIC ? 16 : 20) + attribute_bytes(id, attributes) +
               entries * type_bytes(variable.type);
    }
    if (holds_numbers(variable.type)) variables_.push_back(std::move(variable));
  }
  if (const auto size = static_cast<double>(file_size(file_)); size < bytes) {
    refuse(
        fmt::format("is cut short: it has {} bytes, and needs at least {}; copy or write it again",
                    size, bytes));
  }
}

std::string NetcdfFile::text(const Variable& variable, const char* attribute) const {
  int type = 0;
  std::size_t length = 0;
  if (library_.inq_att(id_, variable.id, attribute, &type, &length) != NC_NOERR) return "";
  std::string value;
  if (type == NC_CHAR) {
    value.resize(length);
    check(library_.get_att_text(id_, variable.id, attribute, value.data()));
  } else if (type == NC_STRING && length == 1) {
    char* held = nullptr;
    check(library_.get_att_string(id_, variable.id, attribute, &held));
    value = held ? held : "";
    library_.free_string(1, &held);
  }
  return std::string(trim(value.substr(0, value.find('\0'))));
}

std::vector<double> NetcdfFile::numbers(const Variable& variable, const char* attribute) const {
  int type = 0;
  std::size_t length = 0;
  if (library_.inq_att(id_, variable.id, attribute, &type, &length) != NC_NOERR) return {};
  if (!holds_numbers(type)) {
    if (const std::optional<double> value = parse_real(text(variable, attribute))) return {*value};
    refuse(fmt::format("gives '{}' the attribute '{}', which is no number; correct or remove it",
                       variable.name, attribute));
  }
  std::vector<double> values(length);
  check(library_.get_att_double(id_, variable.id, attribute, values.data()));
  return values;
}

std::vector<std::size_t> NetcdfFile::chunk_sizes(const Variable& variable) const {
  std::vector<std::size_t> sizes(variable.dimensions.size(), 1);
  int storage = NC_CONTIGUOUS;
  const int status = library_.inq_var_chunking(id_, variable.id, &storage, sizes.data());
  if (status != NC_NOERR || storage != NC_CHUNKED) std::ranges::fill(sizes, 1);
  return sizes;
}

std::vector<double> NetcdfFile::read(const Variable& variable,
                                     const std::vector<std::size_t>& start,
                                     const std::vector<std::size_t>& count) const {
  std::size_t entries = 1;
  for (const std::size_t each : count) entries *= each;
  std::vector<double> values(entries);
  check(library_.get_vara_double(id_, variable.id, start.data(), count.data(), values.data()));
  unpack(variable, values);
  return values;
}

void NetcdfFile::unpack(const Variable& variable, std::vector<double>& values) const {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  const auto single = [&](const char* attribute, double otherwise) {
    const std::vector<double> given = numbers(variable, attribute);
    return given.empty() ? otherwise : given.front();
  };
  const bool is_unsigned =
      variable.type <= NC_INT && ascii_lower(text(variable, "_Unsigned")) == "true";
  const double wrap = is_unsigned ? std::exp2(8 * type_bytes(variable.type)) : 0;
  // An attribute may have a wider type than its variable.
  const auto as_stored = [&](double value) {
    const bool is_float =
        variable.type == NC_FLOAT && std::abs(value) <= std::numeric_limits<float>::max();
    return is_float ? static_cast<float>(value) : value < 0 ? value + wrap : value;
  };
  std::vector<double> gaps = numbers(variable, "_FillValue");
  if (gaps.empty()) gaps = default_fill(variable.type);
  std::ranges::copy(numbers(variable, "missing_value"), std::back_inserter(gaps));
  std::ranges::transform(gaps, gaps.begin(), as_stored);
  std::vector<double> range = numbers(variable, "valid_range");
  if (range.size() != 2) range = {single("valid_min", -infinity), single("valid_max", infinity)};
  std::ranges::transform(range, range.begin(), as_stored);
  const double scale = single("scale_factor", 1);
  const double offset = single("add_offset", 0);
  for (double& value : values) {
    if (value < 0) value += wrap;
    const bool is_data =
        value >= range[0] && value <= range[1] && std::ranges::find(gaps, value) == gaps.end();
    value = value * scale + offset;
    if (!is_data || !std::isfinite(value)) value = std::numeric_limits<double>::quiet_NaN();
  }
}

}  // namespace dgcc::data
