# Writes OUTPUT, a C++ file whose FUNCTION returns the text of FILES by their base names.
set(entries "")
foreach(path IN LISTS FILES)
  get_filename_component(name "${path}" NAME)
  file(READ "${path}" text)
  string(APPEND entries "      {\"${name}\", R\"dgcc_embed(${text})dgcc_embed\"},\n")
endforeach()
file(WRITE "${OUTPUT}" "#include \"support/embedded.h\"

namespace dgcc {
EmbeddedFiles ${FUNCTION}() {
  return {
${entries}  };
}
}  // namespace dgcc
")
