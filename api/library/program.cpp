#include "api/library/internals.h"
#include "api/library/law_setup.h"

namespace dgcc {

std::string version() { return DGCC_VERSION; }

struct Program::Data {
  dsl::Program program;
};

const dsl::Program& Internals::program(const Program& program) { return program.data_->program; }

Program Program::from_file(const std::filesystem::path& path) {
  Program result;
  result.data_ = std::make_shared<Data>(Data{dsl::Program::from_file(path)});
  return result;
}

Program Program::from_text(const std::string& text, const std::string& name,
                           const std::filesystem::path& folder) {
  Program result;
  result.data_ = std::make_shared<Data>(Data{dsl::Program::from_text(text, name, folder)});
  return result;
}

Program Program::with(const std::string& name, const std::string& expression) const {
  Program result;
  result.data_ = std::make_shared<Data>(Data{data_->program.with({{name, expression}})});
  return result;
}

Program Program::with(const std::string& name, double value) const {
  return with(name, api::literal(name, value));
}

}  // namespace dgcc
