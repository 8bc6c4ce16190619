#include "runtime/mesh/gmsh/read_gmsh.h"

#include <fmt/core.h>

#include "runtime/device/host.h"
#include "runtime/mesh/gmsh/contents.h"
#include "support/text.h"

namespace dgcc::runtime {
namespace {

using namespace gmsh;

constexpr const char* remedy =
    "dgcc reads Gmsh's MSH 2.2 and 4.1, which 'gmsh FILE -save -format msh41 -o new.msh' writes";

/// Gives the major version.
int read_format(Scanner& in) {
  const double version = in.real();
  // The layout of 2.2 holds from 2.0 on.
  if (version != 4.1 && version != 2.2 && version != 2.1 && version != 2) {
    in.refuse(fmt::format("MSH version {:.1f} is not supported; {}", version, remedy));
  }
  const std::int64_t file_type = in.integer();
  const std::int64_t data_size = in.integer();
  if (file_type != 0 && file_type != 1) {
    in.refuse(fmt::format("the file type is {}, and must be 0 (ASCII) or 1 (binary)", file_type));
  }
  if (file_type == 1) {
    if (data_size != 8 && (data_size != 4 || version < 4)) {
      in.refuse(fmt::format("a data size of {} bytes is not supported; {}", data_size, remedy));
    }
    in.declare_binary(version < 4 ? 4 : static_cast<int>(data_size));
  }
  in.end_section();
  return static_cast<int>(version);
}

/// Moves past `$MeshFormat`, before which there may be comments.
int find_format(Scanner& in, const std::string& name) {
  for (std::string section; !(section = ascii_lower(in.next_section())).empty();) {
    if (section == "meshformat") return read_format(in);
    if (section == "nod") in.refuse(fmt::format("MSH version 1 is not supported; {}", remedy));
    if (!in.skip_section()) break;
  }
  throw InputError(
      Place{.file = name},
      name.ends_with(".geo")
          ? "this is a geometry, and no mesh yet; 'gmsh -2' or 'gmsh -3' makes one of it"
          : fmt::format("this is not a Gmsh mesh, as it has no $MeshFormat; {}", remedy));
}

/// False for a section that does not matter here.
bool read_section(Scanner& in, const std::string& section, Contents& contents) {
  const int version = contents.version;
  if (section == "physicalnames") {
    read_physical_names(in, contents);
  } else if (section == "periodic") {
    read_periodic(in, contents);
  } else if (version == 2 && (section == "nodes" || section == "parametricnodes")) {
    read_nodes_v2(in, contents, section != "nodes");
  } else if (version == 2 && section == "elements") {
    read_elements_v2(in, contents);
  } else if (version == 4 && (section == "entities" || section == "partitionedentities")) {
    read_entities_v4(in, contents, section != "entities");
  } else if (version == 4 && section == "nodes") {
    read_nodes_v4(in, contents);
  } else if (version == 4 && section == "elements") {
    read_elements_v4(in, contents);
  } else {
    return false;
  }
  return true;
}

/// An editor may have saved an ASCII file with a byte-order mark, or in a wide encoding.
bool needs_decoding(std::string_view bytes) {
  return bytes.starts_with("\xEF\xBB\xBF") || bytes.starts_with("\xFF\xFE") ||
         bytes.starts_with("\xFE\xFF") ||
         (bytes.substr(0, 4).find('$') != bytes.npos &&
          bytes.substr(0, 2).find('\0') != bytes.npos);
}

Contents read_contents(std::string_view bytes, const std::string& name) {
  const std::string decoded = needs_decoding(bytes) ? decode_text(bytes, name) : "";
  Scanner in(decoded.empty() ? bytes : decoded, name);
  Contents contents{.name = name, .version = find_format(in, name)};
  for (std::string section; !(section = ascii_lower(in.next_section())).empty();) {
    // A section that cannot be skipped has no end, which is then reported.
    if (read_section(in, section, contents) || !in.skip_section()) in.end_section();
  }
  return contents;
}

}  // namespace

RawMesh parse_gmsh(std::string_view bytes, const std::string& name) {
  return to_raw_mesh(read_contents(bytes, name));
}

RawMesh read_gmsh(const std::filesystem::path& path) {
  // Its own statement, so that the file's bytes are freed before the mesh is built.
  Contents contents = read_contents(read_bytes(path, available_host_memory() / 3), path.string());
  return to_raw_mesh(std::move(contents));
}

}  // namespace dgcc::runtime
