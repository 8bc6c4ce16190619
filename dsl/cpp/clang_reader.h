#pragma once

#include <memory>
#include <string>
#include <vector>

namespace dgcc::dsl {

/// What Clang makes of a piece of C++. Places are byte offsets into it.
struct ClangReading {
  struct Message {
    int offset = 0;
    bool is_note = false;  ///< It belongs to the error before it.
    std::string text;
  };

  struct Function {
    std::string name;
    int offset = 0;
    int arity = 0;
    std::string type;  ///< As C++ spells it.
    bool is_of_doubles = false;
  };

  std::vector<Message> messages;
  std::vector<Function> functions;  ///< Those defined directly in the namespace.
};

/// Reads C++ with no headers. What stands in the namespace `space` must suit every back end: it
/// has no recursion, no changing globals, no allocation and no function without a body.
ClangReading read_with_clang(const std::string& source, const std::string& space);

/// Compiles C++ that has no errors for this process, and gives the address of its C function
/// `entry`. The code lives as long as the pointer.
std::shared_ptr<void> compile_for_host(const std::string& source, const std::string& entry);

}  // namespace dgcc::dsl
