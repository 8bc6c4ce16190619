#include "runtime/output/xml_head.h"

#include <expat.h>

#include <fstream>
#include <memory>

#include "dgcc/error.h"
#include "runtime/output/own_files.h"

namespace dgcc::runtime {
namespace {

struct XmlReading {
  XML_Parser parser;
  XmlHead& head;
  std::vector<std::string> open = {""};

  static void start(void* self, const char* name, const char** attributes) {
    auto& [parser, head, open] = *static_cast<XmlReading*>(self);
    XmlElement& element = head.elements.emplace_back(XmlElement{name, open.back()});
    for (; *attributes != nullptr; attributes += 2)
      element.attributes[attributes[0]] = attributes[1];
    open.emplace_back(name);
    if (element.name != "AppendedData") return;
    constexpr std::string_view lead = "\n_";
    head.data_offset =
        XML_GetCurrentByteIndex(parser) + XML_GetCurrentByteCount(parser) + lead.size();
    XML_StopParser(parser, XML_FALSE);
  }
  static void end(void* self, const char* /*name*/) {
    static_cast<XmlReading*>(self)->open.pop_back();
  }
};

}  // namespace

std::string XmlElement::operator[](const std::string& attribute) const {
  const auto found = attributes.find(attribute);
  return found == attributes.end() ? "" : found->second;
}

XmlHead::XmlHead(const std::filesystem::path& path) {
  std::ifstream file(path, std::ios::binary);
  if (!file) {
    throw InputError(Place{.file = path},
                     "this file is missing or unreadable; put it back, or run the case again");
  }
  if (file_start(path).find(written_by) == std::string::npos) throw_damaged(path);
  const std::unique_ptr<XML_ParserStruct, decltype(&XML_ParserFree)> parser(
      XML_ParserCreate(nullptr), XML_ParserFree);
  XmlReading reading{parser.get(), *this};
  XML_SetUserData(parser.get(), &reading);
  XML_SetElementHandler(parser.get(), XmlReading::start, XmlReading::end);
  for (std::string bytes(4096, '\0'); file && data_offset == 0;) {
    const auto count = static_cast<int>(file.read(bytes.data(), std::ssize(bytes)).gcount());
    const bool is_sound = XML_Parse(parser.get(), bytes.data(), count, !file) == XML_STATUS_OK;
    if (!is_sound && data_offset == 0) throw_damaged(path);
  }
}

void throw_damaged(const std::filesystem::path& path) {
  throw InputError(Place{.file = path},
                   "this file is damaged, or is not as dgcc wrote it; run the case again");
}

}  // namespace dgcc::runtime
