#include "runtime/output/hdf5_file.h"

#include <hdf5.h>

#include <algorithm>
#include <cstdlib>
#include <mutex>
#include <utility>

namespace dgcc::runtime {
namespace {

constexpr hsize_t max_chunk_values = 8192;

/// Held during all calls to HDF5, which may not be thread-safe, and would print its errors.
class Access {
 public:
  Access() : lock_(mutex()) {
    H5Eget_auto2(H5E_DEFAULT, &printer_, &printer_data_);
    H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  }
  ~Access() { H5Eset_auto2(H5E_DEFAULT, printer_, printer_data_); }

 private:
  static std::mutex& mutex() {
    static std::mutex one;
    return one;
  }

  std::lock_guard<std::mutex> lock_;
  H5E_auto2_t printer_ = nullptr;
  void* printer_data_ = nullptr;
};

/// HDF5 1.10 loses a block of memory to each damaged header, and complains of that as the process
/// ends. This handler is later than HDF5's own, so it runs first.
void keep_quiet_at_exit() {
  static std::once_flag once;
  std::call_once(once, [] { std::atexit([] { H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr); }); });
}

std::int64_t checked(std::int64_t result) {
  if (result >= 0) return result;
  keep_quiet_at_exit();
  std::string cause = "HDF5 gave no reason";
  const auto keep_innermost = [](unsigned depth, const H5E_error2_t* error, void* text) -> herr_t {
    if (depth == 0 && error->desc != nullptr) *static_cast<std::string*>(text) = error->desc;
    return 0;
  };
  H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, keep_innermost, &cause);
  H5Eclear2(H5E_DEFAULT);
  throw Hdf5Failure(cause);
}

class Handle {
 public:
  explicit Handle(hid_t id) : id_(checked(id)) {}
  Handle(const Handle&) = delete;
  ~Handle() { H5Idec_ref(id_); }
  operator hid_t() const { return id_; }

 private:
  hid_t id_;
};

void write_attribute(hid_t file, const char* name, hid_t type, const void* value) {
  const Handle space(H5Screate(H5S_SCALAR));
  const Handle attribute(H5Acreate2(file, name, type, space, H5P_DEFAULT, H5P_DEFAULT));
  checked(H5Awrite(attribute, type, value));
}

void read_attribute(hid_t attribute, hid_t type, void* value) {
  const Handle space(H5Aget_space(attribute));
  if (H5Sget_simple_extent_npoints(space) != 1) throw Hdf5Failure("an attribute is no scalar");
  checked(H5Aread(attribute, type, value));
}

/// Calls `transfer` with an array and the spaces, in memory and in the file, of a part of it.
template <class Transfer>
void transfer_part(hid_t file, const char* name, hsize_t offset, hsize_t size, Transfer transfer) {
  if (size == 0) return;
  const Access access;
  const Handle array(H5Dopen2(file, name, H5P_DEFAULT));
  const Handle memory(H5Screate_simple(1, &size, nullptr));
  const Handle space(H5Dget_space(array));
  if (H5Sget_simple_extent_ndims(space) != 1) throw Hdf5Failure("an array is not flat");
  checked(H5Sselect_hyperslab(space, H5S_SELECT_SET, &offset, nullptr, &size, nullptr));
  checked(transfer(array, memory, space));
}

}  // namespace

Hdf5File::Hdf5File(const std::filesystem::path& path, Mode mode) {
  const Access access;
  const Handle options(H5Pcreate(H5P_FILE_ACCESS));
  checked(H5Pset_file_locking(options, false, true));  // Files never change under their own names.
  if (mode == Mode::Read) {
    id_ = checked(H5Fopen(path.c_str(), H5F_ACC_RDONLY, options));
    return;
  }
  checked(H5Pset_libver_bounds(options, H5F_LIBVER_V110, H5F_LIBVER_V110));
  const Handle layout(H5Pcreate(H5P_FILE_CREATE));
  checked(H5Pset_obj_track_times(layout, false));
  checked(H5Pset_attr_phase_change(layout, 64, 32));  // Keeps the attributes at the file's start.
  id_ = checked(H5Fcreate(path.c_str(), H5F_ACC_TRUNC, layout, options));
}

Hdf5File::~Hdf5File() {
  const Access access;
  if (id_ >= 0) H5Fclose(id_);
}

std::size_t Hdf5File::close() {
  const Access access;
  checked(H5Fflush(id_, H5F_SCOPE_LOCAL));
  haddr_t size = 0;
  checked(H5Fget_eoa(id_, &size));
  checked(H5Fclose(std::exchange(id_, -1)));
  return size;
}

void Hdf5File::set_integer(const char* name, std::int64_t value) {
  const Access access;
  write_attribute(id_, name, H5T_NATIVE_INT64, &value);
}

void Hdf5File::set_real(const char* name, double value) {
  const Access access;
  write_attribute(id_, name, H5T_NATIVE_DOUBLE, &value);
}

void Hdf5File::set_text(const char* name, const std::string& value) {
  const Access access;
  const Handle type(H5Tcopy(H5T_C_S1));
  checked(H5Tset_size(type, value.size() + 1));
  checked(H5Tset_cset(type, H5T_CSET_UTF8));
  write_attribute(id_, name, type, value.c_str());
}

bool Hdf5File::has_attribute(const char* name) const {
  const Access access;
  return checked(H5Aexists(id_, name)) > 0;
}

std::int64_t Hdf5File::integer(const char* name) const {
  const Access access;
  std::int64_t value = 0;
  read_attribute(Handle(H5Aopen(id_, name, H5P_DEFAULT)), H5T_NATIVE_INT64, &value);
  return value;
}

double Hdf5File::real(const char* name) const {
  const Access access;
  double value = 0;
  read_attribute(Handle(H5Aopen(id_, name, H5P_DEFAULT)), H5T_NATIVE_DOUBLE, &value);
  return value;
}

std::string Hdf5File::text(const char* name) const {
  const Access access;
  const Handle attribute(H5Aopen(id_, name, H5P_DEFAULT));
  const Handle type(H5Aget_type(attribute));
  if (H5Tget_class(type) != H5T_STRING || H5Tis_variable_str(type) != 0) {
    throw Hdf5Failure("an attribute is no text of fixed length");
  }
  std::string value(H5Tget_size(type), '\0');
  read_attribute(attribute, type, value.data());
  return value.substr(0, value.find('\0'));
}

void Hdf5File::create_array(const char* name, std::size_t size) {
  const Access access;
  const hsize_t extent = size;
  const Handle space(H5Screate_simple(1, &extent, nullptr));
  const Handle layout(H5Pcreate(H5P_DATASET_CREATE));
  checked(H5Pset_obj_track_times(layout, false));
  if (size > 0) {
    const hsize_t chunks = (extent + max_chunk_values - 1) / max_chunk_values;
    const hsize_t chunk = (extent + chunks - 1) / chunks;
    checked(H5Pset_chunk(layout, 1, &chunk));
    checked(H5Pset_fletcher32(layout));
  }
  const Handle array(
      H5Dcreate2(id_, name, H5T_IEEE_F64LE, space, H5P_DEFAULT, layout, H5P_DEFAULT));
}

void Hdf5File::write(const char* name, std::size_t offset, std::span<const double> values) {
  transfer_part(id_, name, offset, values.size(), [&](hid_t array, hid_t memory, hid_t space) {
    checked(H5Dwrite(array, H5T_NATIVE_DOUBLE, memory, space, H5P_DEFAULT, values.data()));
    return H5Dflush(array);  // A failure while the array is closed would go unseen.
  });
}

void Hdf5File::set_array(const char* name, std::span<const double> values) {
  create_array(name, values.size());
  write(name, 0, values);
}

std::size_t Hdf5File::array_size(const char* name) const {
  const Access access;
  const Handle array(H5Dopen2(id_, name, H5P_DEFAULT));
  return checked(H5Sget_simple_extent_npoints(Handle(H5Dget_space(array))));
}

void Hdf5File::read(const char* name, std::size_t offset, std::span<double> values) const {
  transfer_part(id_, name, offset, values.size(), [&](hid_t array, hid_t memory, hid_t space) {
    return H5Dread(array, H5T_NATIVE_DOUBLE, memory, space, H5P_DEFAULT, values.data());
  });
}

std::vector<double> Hdf5File::array(const char* name) const {
  std::vector<double> values(array_size(name));
  read(name, 0, values);
  return values;
}

std::size_t Hdf5File::bytes_for(std::size_t values) {
  const std::size_t bytes = values * sizeof(double);
  return bytes + bytes / 256 + 32768;
}

}  // namespace dgcc::runtime
