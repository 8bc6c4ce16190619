#include "codegen/point_function.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "support/text.h"

namespace dgcc::codegen {
namespace {

using dsl::Input;
using dsl::NodeId;
using dsl::Op;

struct Form {
  const char* real;                ///< A format for the operands.
  const char* interval = nullptr;  ///< The same over intervals, where there is one.
};

const std::map<Op, Form>& forms() {
  static const std::map<Op, Form> table{
      {Op::Add, {"{} + {}", "{} + {}"}},
      {Op::Sub, {"{} - {}", "{} - {}"}},
      {Op::Mul, {"{} * {}", "{} * {}"}},
      {Op::Div, {"{} / {}", "{} / {}"}},
      {Op::Neg, {"-{}", "-{}"}},
      {Op::Abs, {"fabs({})", "magnitude({})"}},
      {Op::Sqrt, {"sqrt({})", "root({})"}},
      {Op::Min, {"minimum({}, {})", "minimum({}, {})"}},
      {Op::Max, {"maximum({}, {})", "maximum({}, {})"}},
      {Op::Pow, {"pow({}, {})"}},
      {Op::Sign, {"sign({})"}},
      {Op::Floor, {"floor({})"}},
      {Op::Mod, {"modulo({}, {})"}},
      {Op::Exp, {"exp({})"}},
      {Op::Log, {"log({})"}},
      {Op::Sin, {"sin({})"}},
      {Op::Cos, {"cos({})"}},
      {Op::Tan, {"tan({})"}},
      {Op::Asin, {"asin({})"}},
      {Op::Acos, {"acos({})"}},
      {Op::Atan, {"atan({})"}},
      {Op::Atan2, {"atan2({}, {})"}},
      {Op::Sinh, {"sinh({})"}},
      {Op::Cosh, {"cosh({})"}},
      {Op::Tanh, {"tanh({})"}},
      {Op::Erf, {"erf({})", "erf_over({})"}},
      {Op::Scramble, {"scramble({}, {})"}},
      {Op::True, {"truth(true)"}},
      {Op::False, {"truth(false)"}},
      {Op::Less, {"{} < {}"}},
      {Op::LessEqual, {"{} <= {}"}},
      {Op::Equal, {"{} == {}"}},
      {Op::NotEqual, {"{} != {}"}},
      {Op::And, {"{} & {}"}},
      {Op::Or, {"{} | {}"}},
      {Op::Not, {"!{}"}},
      {Op::Select, {"select({}, {}, {})"}},
      {Op::Table, {"table_value({}, {})", "table_bounds({}, {})"}},
      {Op::TableSlope, {"table_slope({}, {})"}},
  };
  return table;
}

bool is_boolean(Op op) { return op >= Op::True && op <= Op::Not; }
bool is_leaf(Op op) { return op == Op::Constant || op == Op::Input; }

/// The nodes whose value differs from point to point.
std::set<NodeId> varying_nodes(const dsl::Graph& graph, const std::vector<NodeId>& nodes) {
  std::set<NodeId> varying;
  for (const NodeId id : nodes) {
    const dsl::Node& node = graph[id];
    const bool is_field =
        node.op == Op::Input && node.input != Input::Param && node.input != Input::Time;
    if (is_field ||
        std::ranges::any_of(node.operands, [&](NodeId n) { return varying.contains(n); })) {
      varying.insert(id);
    }
  }
  return varying;
}

/// What `roots` need where the nodes in `given` are known, in evaluation order.
std::vector<NodeId> needed_beside(const dsl::Graph& graph, std::vector<NodeId> roots,
                                  const std::vector<NodeId>& given) {
  std::set<NodeId> needed;
  while (!roots.empty()) {
    const NodeId id = roots.back();
    roots.pop_back();
    if (std::ranges::count(given, id) > 0 || !needed.insert(id).second) continue;
    roots.insert(roots.end(), graph[id].operands.begin(), graph[id].operands.end());
  }
  return {needed.begin(), needed.end()};
}

/// Puts first what has the most slow operations still before it, so that their waits overlap.
void hasten_slow_chains(const dsl::Graph& graph, std::vector<NodeId>& nodes) {
  std::map<NodeId, int> waits;
  for (auto node = nodes.rbegin(); node != nodes.rend(); ++node) {
    const NodeId id = *node;
    const Op op = graph[id].op;
    waits[id] += op == Op::Div || op == Op::Sqrt ? 1 : 0;
    for (const NodeId operand : graph[id].operands) {
      waits[operand] = std::max(waits[operand], waits[id]);
    }
  }
  std::ranges::sort(nodes, {}, [&](NodeId id) { return std::pair(-waits.at(id), id); });
}

std::string input_text(const dsl::Node& node) {
  constexpr const char* formats[] = {"u[{}]",
                                     "outside[{}]",
                                     "gradient[{}]",
                                     "in.x[{}]",
                                     "in.normal[{}]",
                                     "Real(in.t)",
                                     "Real(in.param[{}])",
                                     "in.nu",
                                     "in.penalty",
                                     "mean[{}]",
                                     "over_time[{}]",
                                     "",
                                     "",
                                     "in.field[{}]",
                                     "in.outside_field[{}]",
                                     "in.field_mean[{}]",
                                     "in.field_gradient[{}]",
                                     "",
                                     "in.level[{}]",
                                     "in.shore[{}]",
                                     "slope[{}]"};
  return fmt::format(fmt::runtime(formats[static_cast<int>(node.input)]), node.index);
}

/// Finds a table among the `table_data`.
std::string table_text(const dsl::Law& law, int index) {
  std::size_t offset = 0;
  for (int i = 0; i < index; ++i) offset += 2 * law.tables[i].rows->values().size();
  const dsl::LawTable& table = law.tables[index];
  return fmt::format("TableRows{{in.tables + {}, {}, {}, {}, {}, {}}}", offset,
                     table.rows->values().size(), table.rows->is_monotone(), literal(table.origin),
                     literal(table.argument_unit), literal(1 / table.value_unit));
}

/// The letters and digits of the user's name, then the node's number: never a keyword or ours.
std::string identifier(const std::string& name, NodeId id) {
  std::string letters;
  for (const char c : name) {
    const bool is_letter = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
    if (is_letter || (c >= '0' && c <= '9' && !letters.empty())) letters += c;
  }
  return fmt::format("{}_{}_", letters.empty() ? "v" : letters.substr(0, 24), id);
}

class BodyWriter {
 public:
  BodyWriter(const dsl::Law& law, const std::vector<NodeId>& roots, Arithmetic arithmetic,
             const std::string& indent, const std::vector<NodeId>& placed)
      : law_(law), graph_(law.graph), arithmetic_(arithmetic), indent_(indent) {
    std::vector<NodeId> nodes = graph_.reachable(roots);
    varying_ = varying_nodes(graph_, nodes);
    for (std::size_t i = 0; i < placed.size(); ++i) {
      text += fmt::format("{}const Real {} = placed[{}];\n", indent_, reference(placed[i]), i);
    }
    if (!placed.empty()) nodes = needed_beside(graph_, roots, placed);
    for (const NodeId id : nodes) {
      if (graph_[id].op == Op::Div) ++divisions_[graph_[id].operands[1]];
    }
    if (arithmetic == Arithmetic::Fast) hasten_slow_chains(graph_, nodes);
    for (const NodeId id : nodes) {
      if (!is_leaf(graph_[id].op)) define(id);
    }
    std::vector<std::string> results;
    for (const NodeId root : roots) results.push_back(reference(root));
    text += fmt::format("{}return {{{{{}}}}};\n", indent_, join(results, ", "));
  }

  std::string text;

 private:
  std::string reference(NodeId id) const {
    const dsl::Node& node = graph_[id];
    if (node.op == Op::Constant) return fmt::format("Real(Scalar({}))", literal(node.value));
    return node.op == Op::Input ? input_text(node) : identifier(graph_.name(id), id);
  }

  std::string reciprocal(NodeId divisor) {
    std::string name = identifier("per" + graph_.name(divisor), divisor);
    if (inverted_.insert(divisor).second) {
      text += fmt::format("{}const Real {} = 1 / {};\n", indent_, name, reference(divisor));
    }
    return name;
  }

  std::string expression(NodeId id, bool over_intervals) {
    const dsl::Node& node = graph_[id];
    std::vector<std::string> operands;
    for (const NodeId operand : node.operands) operands.push_back(reference(operand));
    if (node.op == Op::Call) {
      operands.insert(operands.begin(),
                      fmt::format("[](auto... v) {{ return ::dgcc_cpp::{}(double(v)...); }}",
                                  law_.cpp.functions[node.index]));
      return fmt::format("lanewise({})", join(operands, ", "));
    }
    if (reads_table(node.op)) operands.insert(operands.begin(), table_text(law_, node.index));
    if (node.op == Op::Div && arithmetic_ == Arithmetic::Fast) {
      const NodeId divisor = node.operands[1];
      if (divisions_[divisor] > 1 || (varying_.contains(id) && !varying_.contains(divisor))) {
        return operands[0] + " * " + reciprocal(divisor);
      }
    }
    const Form& form = forms().at(node.op);
    operands.resize(3);
    return fmt::format(fmt::runtime(over_intervals ? form.interval : form.real), operands[0],
                       operands[1], operands[2]);
  }

  void define(NodeId id) {
    const bool over_intervals = arithmetic_ == Arithmetic::Interval && varying_.contains(id);
    const char* type = over_intervals ? "Interval" : is_boolean(graph_[id].op) ? "Mask" : "Real";
    const std::string value = expression(id, over_intervals);
    text += fmt::format("{}const {} {} = {};\n", indent_, type, reference(id), value);
  }

  const dsl::Law& law_;
  const dsl::Graph& graph_;
  Arithmetic arithmetic_;
  const std::string& indent_;
  std::set<NodeId> varying_;
  std::set<NodeId> inverted_;
  std::map<NodeId, int> divisions_;
};

}  // namespace

std::string function_body(const dsl::Law& law, const std::vector<NodeId>& roots,
                          Arithmetic arithmetic, const std::string& indent,
                          const std::vector<NodeId>& placed) {
  return BodyWriter(law, roots, arithmetic, indent, placed).text;
}

bool has_bounds(const dsl::Graph& graph, const std::vector<NodeId>& roots) {
  return std::ranges::all_of(varying_nodes(graph, graph.reachable(roots)), [&](NodeId id) {
    const dsl::Node& node = graph[id];
    if (node.op == Op::Input) return node.input == Input::State;
    return node.op != Op::Call && forms().at(node.op).interval != nullptr;
  });
}

int operation_count(const dsl::Graph& graph, const std::vector<NodeId>& roots) {
  return static_cast<int>(std::ranges::count_if(varying_nodes(graph, graph.reachable(roots)),
                                                [&](NodeId id) { return !is_leaf(graph[id].op); }));
}

std::vector<double> table_data(const dsl::Law& law) {
  std::vector<double> all;
  for (const dsl::LawTable& table : law.tables) {
    for (const auto* column : {&table.rows->arguments(), &table.rows->values()}) {
      all.insert(all.end(), column->begin(), column->end());
    }
  }
  return all;
}

std::string literal(double value) {
  if (std::isnan(value)) return "double_from(0x7ff8000000000000)";
  if (std::isinf(value))
    return fmt::format("{}double_from(0x7ff0000000000000)", value < 0 ? "-" : "");
  const std::string digits = fmt::format("{}", value);
  return digits.find_first_of(".e") == std::string::npos ? digits + ".0" : digits;
}

}  // namespace dgcc::codegen
