#include "dsl/cpp/clang_reader.h"

#include <clang/AST/ASTContext.h>
#include <clang/AST/DeclCXX.h>
#include <clang/AST/DeclTemplate.h>
#include <clang/AST/ExprCXX.h>
#include <clang/CodeGen/CodeGenAction.h>
#include <clang/Frontend/ASTUnit.h>
#include <clang/Tooling/Tooling.h>
#include <llvm/ExecutionEngine/Orc/LLJIT.h>
#include <llvm/Support/TargetSelect.h>

#include <map>
#include <mutex>

#include "dgcc/error.h"

namespace dgcc::dsl {
namespace {

using llvm::dyn_cast;
using llvm::isa;

constexpr const char* file_name = "blocks.cpp";

std::vector<std::string> arguments() {
  return {"-std=c++17", "-nostdinc", "-fPIC", "-fno-exceptions", "-fno-rtti",
          "-fno-threadsafe-statics", "-fno-caret-diagnostics", "-Wno-everything",
          // These are mistakes that would give garbage, or that NVRTC would refuse.
          "-Werror=return-type", "-Werror=uninitialized", "-Werror=array-bounds", "-Werror=vla",
          "-Werror=division-by-zero", "-Werror=c++11-narrowing", "-Werror=c++20-extensions",
          "-Werror=gnu", "-Werror=c99-extensions"};
}

class MessageCollector final : public clang::DiagnosticConsumer {
 public:
  explicit MessageCollector(ClangReading& reading) : reading_(reading) {}

  void HandleDiagnostic(clang::DiagnosticsEngine::Level level,
                        const clang::Diagnostic& info) override {
    llvm::SmallString<128> text;
    info.FormatDiagnostic(text);
    int offset = 0;
    if (info.hasSourceManager() && info.getLocation().isValid()) {
      const clang::SourceManager& sources = info.getSourceManager();
      offset = static_cast<int>(sources.getFileOffset(sources.getFileLoc(info.getLocation())));
    }
    reading_.messages.push_back(
        {offset, level == clang::DiagnosticsEngine::Note, std::string(text)});
  }

 private:
  ClangReading& reading_;
};

/// Lists the functions of a namespace, and finds what would not run on every back end.
class Inspector {
 public:
  Inspector(const clang::ASTContext& context, ClangReading& reading)
      : context_(context), reading_(reading) {}

  void inspect(const clang::NamespaceDecl& space) {
    for (const clang::Decl* declaration : space.decls()) {
      const auto* function = dyn_cast<clang::FunctionDecl>(declaration);
      if (function && function->getIdentifier() && function->doesThisDeclarationHaveABody())
        list(*function);
      inspect_declaration(*declaration);
    }
  }

 private:
  int offset_of(clang::SourceLocation location) const {
    const clang::SourceManager& sources = context_.getSourceManager();
    return static_cast<int>(sources.getFileOffset(sources.getFileLoc(location)));
  }

  void refuse(clang::SourceLocation location, const std::string& text) {
    reading_.messages.push_back({offset_of(location), false, text});
  }

  bool is_double(clang::QualType type) const {
    return context_.hasSameUnqualifiedType(type, context_.DoubleTy);
  }

  void list(const clang::FunctionDecl& function) {
    bool is_of_doubles = is_double(function.getReturnType()) && !function.isVariadic();
    for (const clang::ParmVarDecl* parameter : function.parameters()) {
      is_of_doubles &= is_double(parameter->getType());
    }
    reading_.functions.push_back({function.getNameAsString(), offset_of(function.getLocation()),
                                  static_cast<int>(function.getNumParams()),
                                  function.getType().getAsString(), is_of_doubles});
  }

  void inspect_declaration(const clang::Decl& declaration) {
    if (const auto* variable = dyn_cast<clang::VarDecl>(&declaration)) {
      inspect_variable(*variable);
    } else if (const auto* function = dyn_cast<clang::FunctionDecl>(&declaration)) {
      if (function->doesThisDeclarationHaveABody())
        inspect_function(*function, function->getLocation());
    } else if (const auto* inner = dyn_cast<clang::DeclContext>(&declaration)) {
      for (const clang::Decl* member : inner->decls()) inspect_declaration(*member);
    }
  }

  void inspect_variable(const clang::VarDecl& variable) {
    const std::string name = "'" + variable.getNameAsString() + "'";
    if (context_.getBaseElementType(variable.getType())
            ->isSpecificBuiltinType(clang::BuiltinType::LongDouble)) {
      refuse(variable.getLocation(), name + " is a long double, which a GPU lacks; use double");
    }
    if (!variable.hasGlobalStorage() || variable.isTemplated()) return;
    if (!variable.getType().isConstant(context_)) {
      refuse(variable.getLocation(), name +
                                         " would be shared by all points and threads; declare it "
                                         "const, or make it an ordinary local variable");
    } else if (!variable.hasInit() || !variable.hasConstantInitialization()) {
      refuse(variable.getLocation(), name +
                                         " must be a compile-time constant; write its value out, "
                                         "or work it out inside the function");
    }
  }

  void inspect_function(const clang::FunctionDecl& function, clang::SourceLocation use) {
    const std::string name = "'" + function.getNameAsString() + "'";
    const clang::FunctionDecl* definition = nullptr;
    if (!function.hasBody(definition)) {
      // Only the maths functions are declared outside the namespace.
      const bool is_provided =
          function.getLexicalDeclContext()->getRedeclContext()->isTranslationUnit();
      if (!is_provided && !function.isDefaulted()) refuse(use, name + " has no body");
      return;
    }
    const auto [entry, is_new] = is_open_.emplace(definition, true);
    if (!is_new) {
      if (entry->second)
        refuse(use, name + " calls itself, which a GPU's small stack forbids; write a loop");
      return;
    }
    inspect_statement(definition->getBody());
    entry->second = false;
  }

  void inspect_statement(const clang::Stmt* statement) {
    if (!statement) return;
    if (isa<clang::CXXNewExpr, clang::CXXDeleteExpr, clang::AsmStmt>(statement)) {
      refuse(statement->getBeginLoc(),
             "this cannot run on every back end; use plain arithmetic and "
             "arrays of a fixed size");
    } else if (const auto* declarations = dyn_cast<clang::DeclStmt>(statement)) {
      for (const clang::Decl* declaration : declarations->decls())
        inspect_declaration(*declaration);
    } else if (const auto* reference = dyn_cast<clang::DeclRefExpr>(statement)) {
      inspect_use(reference->getDecl(), reference->getLocation());
    } else if (const auto* member = dyn_cast<clang::MemberExpr>(statement)) {
      inspect_use(member->getMemberDecl(), member->getMemberLoc());
    }
    for (const clang::Stmt* child : statement->children()) inspect_statement(child);
  }

  void inspect_use(const clang::ValueDecl* declaration, clang::SourceLocation use) {
    const auto* function = dyn_cast<clang::FunctionDecl>(declaration);
    if (!function) return;
    if (function->getIdentifier() && function->getName().starts_with("__")) {
      return refuse(use, "a compiler's own built-in functions do not run on every back end");
    }
    inspect_function(*function, use);
  }

  const clang::ASTContext& context_;
  ClangReading& reading_;
  std::map<const clang::FunctionDecl*, bool> is_open_;
};

class EmitModule final : public clang::EmitLLVMOnlyAction {
 public:
  EmitModule(llvm::LLVMContext* context, std::unique_ptr<llvm::Module>& module)
      : EmitLLVMOnlyAction(context), module_(module) {}

  void EndSourceFileAction() override {
    EmitLLVMOnlyAction::EndSourceFileAction();
    module_ = takeModule();
  }

 private:
  std::unique_ptr<llvm::Module>& module_;
};

void require(llvm::Error error) {
  if (error)
    throw InputError("the 'cpp' blocks cannot be linked: " + llvm::toString(std::move(error)));
}

}  // namespace

ClangReading read_with_clang(const std::string& source, const std::string& space) {
  namespace tooling = clang::tooling;
  ClangReading reading;
  MessageCollector collector(reading);
  const std::unique_ptr<clang::ASTUnit> unit = tooling::buildASTFromCodeWithArgs(
      source, arguments(), file_name, "dgcc", std::make_shared<clang::PCHContainerOperations>(),
      tooling::getClangStripDependencyFileAdjuster(), {}, &collector);
  if (!unit) reading.messages.push_back({0, false, "Clang cannot read this"});
  if (!reading.messages.empty()) return reading;

  Inspector inspector(unit->getASTContext(), reading);
  for (const clang::Decl* declaration : unit->getASTContext().getTranslationUnitDecl()->decls()) {
    const auto* found = dyn_cast<clang::NamespaceDecl>(declaration);
    if (found && found->getName() == space) inspector.inspect(*found);
  }
  return reading;
}

std::shared_ptr<void> compile_for_host(const std::string& source, const std::string& entry) {
  static std::once_flag target_ready;
  std::call_once(target_ready, [] {
    llvm::InitializeNativeTarget();
    llvm::InitializeNativeTargetAsmPrinter();
  });
  auto context = std::make_unique<llvm::LLVMContext>();
  std::unique_ptr<llvm::Module> module;
  clang::tooling::runToolOnCodeWithArgs(std::make_unique<EmitModule>(context.get(), module), source,
                                        arguments(), file_name);
  if (!module) throw InputError("the 'cpp' blocks cannot be compiled");

  auto made = llvm::orc::LLJITBuilder().create();
  require(made.takeError());
  const std::shared_ptr<llvm::orc::LLJIT> jit = std::move(*made);
  require(jit->addIRModule({std::move(module), std::move(context)}));
  auto address = jit->lookup(entry);
  require(address.takeError());
  return {jit, address->toPtr<void*>()};
}

}  // namespace dgcc::dsl
