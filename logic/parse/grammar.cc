// The grammar of property files. This is the only file that includes Spirit X3. The rules have no attributes; their
// actions tell a SyntaxBuilder what was read. Once a rule's first word has matched, a mismatch throws, so the parser
// never backtracks far.
#include <boost/spirit/home/x3.hpp>

#include "logic/parse/syntax.h"
#include "logic/parse/syntax_builder.h"

namespace crowdcheck::logic {
namespace {
// NOLINTBEGIN(readability-identifier-naming): X3 finds a rule's definition by the suffix _def.
namespace grammar {

namespace x3 = boost::spirit::x3;
using x3::char_;
using x3::lit;
using OperatorTable = x3::symbols<Op>;

SyntaxBuilder& builder(const auto& context) { return x3::get<SyntaxBuilder>(context); }
const char* position(const auto& context) { return x3::_where(context).begin(); }
std::string_view matched(const auto& context) { return {x3::_attr(context).begin(), x3::_attr(context).end()}; }

auto act(void (SyntaxBuilder::*action)()) {
  return x3::eps[([action](auto& context) { (builder(context).*action)(); })];
}
auto must(const auto& parser, const char* what) {
  return parser | x3::eps[([what](auto& context) { builder(context).expected(what, position(context)); })];
}
auto refuse(const auto& parser, const char* cause) {
  return &parser >> x3::eps[([cause](auto& context) { builder(context).refuse(cause, position(context)); })];
}

// Words. There is no skipper: each word consumes the blanks after it, so an error points at the next word.

const x3::rule<class BlanksRule> blanks;
const auto blanks_def = x3::omit[*(char_(" \t\r\n\f\v") | lit("\u00A0") | lit("\u2009") | lit("\u202F") |
                                   lit("\u200B") | lit("\uFEFF") | ("//" >> *(char_ - '\n')))];
BOOST_SPIRIT_DEFINE(blanks)

const auto letter = char_("a-zA-Z_");
const auto digit = char_("0-9");
const auto word_end = !(letter | digit);

auto word(const auto& parser) {
  return x3::omit[x3::raw[parser][([](auto& context) { builder(context).note_word(matched(context)); })]] >> blanks;
}
auto content(const auto& parser) {
  return x3::omit[x3::raw[parser][([](auto& context) { builder(context).note_content(matched(context)); })]];
}
auto sign(const char* text) { return word(lit(text)); }
auto keyword(const char* text) { return word(lit(text) >> word_end); }
auto noted(const OperatorTable& table) {
  return table[([](auto& context) { builder(context).note_op(x3::_attr(context)); })];
}
auto sign(const OperatorTable& table) { return word(noted(table)); }
auto keyword(const OperatorTable& table) { return word(noted(table) >> word_end); }

const OperatorTable prefix_signs(
    {{"!", Op::kNot}, {"¬", Op::kNot}, {"-", Op::kMinus}, {"−", Op::kMinus}, {"–", Op::kMinus}});
const OperatorTable prefix_words({{"not", Op::kNot}}, "not");
const OperatorTable temporal_prefixes({{"F", Op::kEventually},
                                       {"G", Op::kAlways},
                                       {"X", Op::kNext},
                                       {"once", Op::kOnce},
                                       {"historically", Op::kHistorically}});
const OperatorTable temporal_infixes({{"U", Op::kUntil}, {"W", Op::kWeakUntil}, {"since", Op::kSince}});
const OperatorTable quantifiers({{"forall", Op::kForall}, {"exists", Op::kExists}});
const OperatorTable infix_words({{"and", Op::kAnd}, {"or", Op::kOr}});
const OperatorTable orderings({{"<", Op::kLess},
                               {"<=", Op::kAtMost},
                               {"≤", Op::kAtMost},
                               {">", Op::kGreater},
                               {">=", Op::kAtLeast},
                               {"≥", Op::kAtLeast}});
const OperatorTable infix_signs({{"&", Op::kAnd},
                                 {"&&", Op::kAnd},
                                 {"∧", Op::kAnd},
                                 {"|", Op::kOr},
                                 {"||", Op::kOr},
                                 {"∨", Op::kOr},
                                 {"=>", Op::kImplies},
                                 {"->", Op::kImplies},
                                 {"→", Op::kImplies},
                                 {"=", Op::kEqual},
                                 {"==", Op::kEqual},
                                 {"!=", Op::kUnequal},
                                 {"≠", Op::kUnequal},
                                 {"+", Op::kAdd},
                                 {"-", Op::kSubtract},
                                 {"−", Op::kSubtract},
                                 {"–", Op::kSubtract},
                                 {"*", Op::kMultiply},
                                 {"/", Op::kDivide}});
const OperatorTable literals({{"true", Op::kTrue}, {"false", Op::kFalse}, {"time", Op::kTime}});
const OperatorTable functions({{"abs", Op::kAbs}, {"sqrt", Op::kSqrt}, {"min", Op::kMin}, {"max", Op::kMax}});
const OperatorTable aggregates(
    {{"min", Op::kMin}, {"max", Op::kMax}, {"sum", Op::kSum}, {"mean", Op::kMean}, {"count", Op::kCount}});

const x3::rule<class NameRule> name;
const auto bare_name =
    x3::raw[letter >> *(letter | digit)][([](auto& context) { x3::_pass(context) = !is_reserved(matched(context)); })];
const auto name_def = word(content(bare_name) |
                           ('`' >> must(content(+(char_ - '`' - '\n')), "a name") >> must(lit('`'), "a closing '`'")));

const x3::rule<class StringRule> string;
const auto quote_mark = lit('"') | lit("“") | lit("”");
const auto string_def =
    word((quote_mark | lit("„")) >> content(*(char_ - quote_mark - '\n')) >> must(quote_mark, "a closing '\"'"));

// A number includes any letters and dots that touch its digits, so that `5s` and `1.2.3` are refused as a whole.
const x3::rule<class NumberRule> number;
const auto number_def = word(-lit('.') >> digit >> *((char_("eE") >> char_("-+") >> digit) | letter | digit | '.')) >>
                        act(&SyntaxBuilder::push_number);
BOOST_SPIRIT_DEFINE(name, string, number)

// Expressions.

const x3::rule<class ExpressionRule> expression;
const x3::rule<class ParenthesisRule> parenthesis;
const x3::rule<class BoundRule> bound;
const x3::rule<class TimeWindowRule> window;
const x3::rule<class BindingRule> binding;
const x3::rule<class ArgumentsRule> arguments;
const x3::rule<class PrimaryRule> primary;
const x3::rule<class PrefixRule> prefix;
const x3::rule<class InfixRule> infix;

const auto parenthesis_def = sign("(") >> act(&SyntaxBuilder::push_operand) >> expression >>
                             must(sign(")"), "an operator or ')'") >> act(&SyntaxBuilder::close_parenthesis);

const auto constant = number | (name >> act(&SyntaxBuilder::push_name)) | parenthesis;
const auto some_constant = must(constant, "a bound: a number, a constant's name or an expression in parentheses");
const auto bound_def = ((sign("#") >> some_constant >> act(&SyntaxBuilder::mark_in_steps)) | some_constant) >>
                       act(&SyntaxBuilder::take_bound);
const auto window_def = -(((sign("<=") | sign("≤")) >> bound) |
                          (sign("[") >> bound >> must(sign(","), "','") >> bound >> must(sign("]"), "']'")) |
                          refuse(char_("<>="), "a bound is written '<=5', '<=#5', '[2,5]' or '[#2,#5]'")) >>
                        act(&SyntaxBuilder::extend_to_word);

const auto binding_def = must(name, "a variable's name") >> act(&SyntaxBuilder::set_variable_name) >>
                         must(keyword("in"), "'in'") >> act(&SyntaxBuilder::open_row) >> must(primary, "a set") >>
                         act(&SyntaxBuilder::close_row) >> act(&SyntaxBuilder::take_operand) >>
                         must(sign(":"), "':'") >> act(&SyntaxBuilder::extend_to_word);

const auto argument = expression >> act(&SyntaxBuilder::take_operand);
const auto arguments_def = sign("(") >> (argument % sign(",")) >> must(sign(")"), "an operator, ',' or ')'") >>
                           act(&SyntaxBuilder::extend_to_word);

const auto aggregate = &(keyword(aggregates) >> sign("(") >> name >> keyword("in")) >> keyword(aggregates) >>
                       act(&SyntaxBuilder::push_operand) >> act(&SyntaxBuilder::make_aggregate) >> sign("(") >> binding
                       >> argument >> must(sign(")"), "an operator or ')'") >> act(&SyntaxBuilder::extend_to_word);
const auto primary_def =
    number | parenthesis | (name >> act(&SyntaxBuilder::push_name) >> -(arguments >> act(&SyntaxBuilder::make_call))) |
    (word(content(lit("everyone")) >> word_end) >> act(&SyntaxBuilder::push_name)) |
    (string >> act(&SyntaxBuilder::push_string)) | (keyword(literals) >> act(&SyntaxBuilder::push_operand)) |
    aggregate | (keyword(functions) >> &lit('(') >> act(&SyntaxBuilder::push_operand) >> arguments) |
    refuse(keyword(aggregates) >> '(', "an aggregate is written like 'sum(p in everyone: speed(p))'");

const auto prefix_def = ((sign(prefix_signs) | keyword(prefix_words)) >> act(&SyntaxBuilder::push_prefix)) |
                        (keyword(temporal_prefixes) >> act(&SyntaxBuilder::push_prefix) >> window) |
                        (keyword(quantifiers) >> act(&SyntaxBuilder::push_prefix) >> binding);
const auto infix_def =
    ((sign(infix_signs) | sign(orderings) | keyword(infix_words)) >> act(&SyntaxBuilder::push_infix)) |
    (keyword(temporal_infixes) >> act(&SyntaxBuilder::push_infix) >> window);

const auto expression_def = act(&SyntaxBuilder::open_row) >>
                            ((*prefix >> must(primary, "a formula or a number")) % infix) >>
                            act(&SyntaxBuilder::close_row);
BOOST_SPIRIT_DEFINE(expression, parenthesis, bound, window, binding, arguments, primary, prefix, infix)

// Statements.

const x3::rule<class DefinitionRule> definition;
const x3::rule<class MeasureRule> measure;
const x3::rule<class ComparisonRule> comparison;
const x3::rule<class QueryRule> query;

const auto body = expression >> act(&SyntaxBuilder::take_body);
const auto parameter = must(name, "a parameter's name") >> act(&SyntaxBuilder::push_name) >>
                       act(&SyntaxBuilder::take_parameter);
const auto definition_def =
    (keyword("import") >> must(string, "a name in double quotes") >> act(&SyntaxBuilder::begin_import)) |
    (keyword("const") >> must(name, "a name") >> act(&SyntaxBuilder::begin_const) >> -(sign("=") >> body)) |
    (keyword("let") >> must(name, "a name") >> act(&SyntaxBuilder::begin_let) >>
     -(sign("(") >> (parameter % sign(",")) >> must(sign(")"), "',' or ')'")) >> must(sign("="), "'='") >> body);

// P, E and Q are not reserved words. Only the '?' or '[' that follows tells a query from a formula that uses them as
// names.
const auto from_here = x3::eps[([](auto& context) { builder(context).begin_query(position(context)); })];
const auto asked = sign("=") >> sign("?");
const auto threshold = sign(orderings) >> act(&SyntaxBuilder::push_operand) >> constant >> &lit('[') >>
                       act(&SyntaxBuilder::take_operand) >> act(&SyntaxBuilder::take_threshold);
const auto opening = must(sign("["), "'['");
const auto closing = must(sign("]"), "an operator or ']'");

// The words of a measure are not reserved either: they stand where no name can.
const x3::symbols<Measure::Kind> windowed_measures({{"first", Measure::Kind::kFirst},
                                                    {"highest", Measure::Kind::kHighest},
                                                    {"lowest", Measure::Kind::kLowest},
                                                    {"average", Measure::Kind::kAverage}});
const auto note_measure = [](auto& context) { builder(context).note_measure(x3::_attr(context)); };
const auto windowed = word(windowed_measures[note_measure] >> word_end) >> act(&SyntaxBuilder::push_window) >> window
                      >> argument >> act(&SyntaxBuilder::take_body);
const auto robustness = keyword("robustness") >> x3::omit[x3::attr(Measure::Kind::kRobustness)[note_measure]] >> body;
const auto limit = expression >> act(&SyntaxBuilder::take_limit);
// Unlike `parenthesis`, this may fail without an error, since `Q(a, b)` is a function call.
const auto level = sign("(") >> act(&SyntaxBuilder::push_operand) >> expression >> sign(")") >>
                   act(&SyntaxBuilder::close_parenthesis);
const auto asked_of_measure =
    asked | refuse(sign(orderings) >> constant >> '[',
                   "a mean or a quantile takes '=?' and no threshold; to test that 95% of runs take at most 30 s, "
                   "write 'P>=0.95 [ F<=30 .. ]'");
const auto measure_def =
    ((keyword("E") >> asked_of_measure) |
     (keyword("Q") >> (refuse(asked, "a quantile needs its level, as in 'Q(0.95)=?'") |
                       (level >> asked_of_measure >> act(&SyntaxBuilder::take_quantile))))) >>
    opening >>
    must(windowed | robustness, "a measure: 'first', 'highest', 'lowest', 'average' or 'robustness'") >> closing >>
    -(keyword("within") >> opening >> limit >> must(sign(","), "an operator or ','") >> limit >> closing);

const auto comparison_def =
    keyword("P") >> sign("[") >> body >> closing >>
    must(sign(orderings), "'>=', '>', '<=' or '<' and a second 'P [ .. ]'") >> act(&SyntaxBuilder::take_relation) >>
    must(keyword("P"), "a second 'P [ .. ]' (a threshold is written 'P>=0.95 [ .. ]')") >> opening >> expression >>
    act(&SyntaxBuilder::take_other_body) >> closing;

const auto query_def = -(string >> must(sign(":"), "':' after the property's name") >>
                         act(&SyntaxBuilder::set_query_name)) >>
                       ((from_here >> (measure | comparison)) |
                        (from_here >> keyword("P") >> (asked | threshold) >> opening >> body >> closing) |
                        (from_here >> body));
BOOST_SPIRIT_DEFINE(definition, measure, comparison, query)

const auto file = blanks >> *(!x3::eoi >> (definition | query) >> act(&SyntaxBuilder::end_statement) >>
                              must(sign(";") | x3::eoi, "an operator or ';'"));

}  // namespace grammar
// NOLINTEND(readability-identifier-naming)
}  // namespace

std::vector<PropertyStatement> parse_statements(const std::shared_ptr<const Source>& source) {
  SyntaxBuilder builder(source);
  const char* first = source->text.data();
  const char* last = first + source->text.size();
  // Every mismatch throws, so the return value is not needed.
  grammar::x3::parse(first, last, grammar::x3::with<SyntaxBuilder>(builder)[grammar::file]);
  return std::move(builder).finish();
}

}  // namespace crowdcheck::logic
