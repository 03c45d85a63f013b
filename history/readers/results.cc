// Finds what each row means its operation to have returned. Where that is not
// what it says, and the type's form is not known, the record keeps both.
//
// What a user's type returns is derived from its code if that is only ok, and
// otherwise seen by running the history's calls. Where a result is then taken
// for an echo of the arguments, the search still accepts it as it stands.
#include <algorithm>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "history/kind.h"
#include "history/readers/forms.h"
#include "history/readers/words.h"
#include "history/workloads.h"

namespace advsim::history {
namespace {

using Is = Value::Kind;
using Appends = Reading::Appends;

// JSON can only spell a map's integer keys as strings.
Value WithIntegerKeys(const Value& map) {
  std::vector<Value> pairs;
  for (const Value& pair : map.items()) {
    int64_t key = 0;
    if (!absl::SimpleAtoi(pair[0].AsText(), &key) ||
        absl::StrCat(key) != pair[0].AsText())
      return map;
    pairs.push_back(pair.With(0, key));
  }
  std::ranges::sort(pairs);
  return Value::Tuple(std::move(pairs));
}

class ResultReader {
 public:
  ResultReader(Reading& reading, std::vector<Form> forms)
      : reading_(reading),
        table_(reading.table),
        type_(*reading.history.specification.type),
        kind_(KindOf(type_)),
        forms_(std::move(forms)),
        usual_seen_(forms_.size()) {}

  absl::StatusOr<int> Run() {
    for (const auto step : {&ResultReader::Read, &ResultReader::Check}) {
      for (size_t i = 0; i < table_.rows.size(); ++i) {
        ADVSIM_RETURN_IF_ERROR(KeepReading(i));
        const Row& row = table_.rows[i];
        const absl::Status status =
            (this->*step)(row, reading_.history.records[i]);
        if (!status.ok()) return At(table_.Where(row.result_number), status);
      }
    }
    return with_entries_ == nullptr ? 0
                                    : std::ssize(with_entries_->result.items());
  }

 private:
  bool WasGiven(const Value& value) const {
    return reading_.given.contains(value);
  }
  // A word such as "timeout", which no call gave and the type does not name.
  bool IsRemark(const Value& value, const Form& form) const {
    return value.is_word() && !WasGiven(value) && !form.Returned(value);
  }

  absl::Status ReadPending(const Row& row, const Form& form) {
    const std::string& cell = row.result.text;
    if (row.fate == Fate::kOk)
      return BadInput("the operation succeeded, but its end is missing");
    if (cell.empty() || row.fate == Fate::kUnknown) return absl::OkStatus();
    const Value said = table_.values->Word(cell);
    if (!IsRemark(said, form) && (said.kind() != Is::kNode || WasGiven(said))) {
      return BadInput("the result is ", Cite(cell), ", but the end is missing",
                      "; an operation that never returned has neither");
    }
    table_.remarks.Note(
        absl::StrCat("remark ", static_cast<int>(FateOf(cell))),
        table_.Where(row.number), ": ", Cite(cell),
        " stands beside no end, so the operation may have happened",
        FateOf(cell) == Fate::kFailed
            ? "; if it did not, give it the status 'fail'"
            : "");
    return absl::OkStatus();
  }

  // The value in the row, if there is one. A `tuple` needs no brackets.
  absl::StatusOr<std::optional<Value>> Said(const Row& row, bool tuple,
                                            bool letters) {
    const std::string& cell = row.result.text;
    if (cell.empty()) return row.result.value;
    if (letters) return ValueReader::Letters(cell);
    if (!tuple) return table_.values->One(cell);
    std::optional<std::vector<Value>> items = table_.values->List(cell);
    if (!items) return BadInput("the result ", Cite(cell), " is not a tuple");
    return items->size() == 1 && items->front().is_tuple()
               ? items->front()
               : Value::Tuple(*std::move(items));
  }

  // Jepsen's completion may repeat the arguments, with or without a result
  // after them. Empty if there is none.
  std::optional<Value> WithoutEcho(const Row& row, const Record& record,
                                   const Form& form, Value value) {
    const Value invoked = row.arguments.value.value_or(kNone);
    const bool same = value == invoked;
    if (ExtendsArguments(value, record, reading_)) {
      // The invocation may have left a place for the result.
      const bool place = ExtendsArguments(invoked, record, reading_);
      const bool returnable =
          WasGiven(value) || form.repeats ||
          reading_.appends == Appends::kLists ||
          (form.kinds.contains(Is::kTuple) &&
           !form.kinds.contains(value.items().back().kind()));
      if (place || !returnable) value = value.items().back();
    }
    const bool echo = (same || value == kNone) && !form.Returned(value);
    if (form.Always(Is::kBool)) {
      return echo && !value.is_bool() ? std::nullopt : std::optional(value);
    }
    if (echo &&
        (form.kinds.contains(Is::kOk) || (form.kinds.empty() && !form.known)))
      return std::nullopt;
    if (!form.Always(Is::kOk)) return value;
    if (value == Value(true)) return std::nullopt;
    const int keys = reading_.key_is_argument ? 1 : 0;
    if (type_.operations[record.call.operation].arguments > keys ||
        value == Value(false) || LooksLikeFailure(value, form) ||
        !(form.known || IsRemark(value, form)))
      return value;
    table_.remarks.Note("value", table_.Where(row.result_number),
                        ": the value of ", NameOf(type_, record.call),
                        " is ignored");
    return std::nullopt;
  }

  // For an operation that ended without a word of its result.
  absl::StatusOr<Value> Implied(const Row& row, const Record& record,
                                const Form& form) {
    const Operation& operation = type_.operations[record.call.operation];
    if ((form.kinds.empty() && !form.known) || form.first == kOk ||
        (form.kinds.contains(Is::kOk) && !WasGiven(kOk)))
      return kOk;
    if (kind_ == Kind::kMap) return kNone;
    // A question that ends with nothing, or nil, is as likely to mean no.
    const Value said = row.result.value.value_or(kNone);
    const bool unanswered =
        !operation.MayWrite() && (said == kNone || EndsInNil(said));
    if (form.Always(Is::kBool) && row.fate == Fate::kOk && !unanswered) {
      if (operation.name != "cas") {
        table_.remarks.Note(
            "true " + operation.name, table_.Where(row.result_number), ": ",
            operation.name,
            " succeeded without a result, so it is taken to return true");
      }
      return Value(true);
    }
    return BadInput("the result of ", operation.name, " is missing",
                    table_.dialect == Table::Dialect::kCsv
                        ? "; if it never returned, leave out the end too"
                        : "");
  }

  // What the type would call a value that the format has another name for.
  Value Translate(const Row& row, const Form& form, const Value& value) const {
    if (form.Returned(value)) return value;
    // Many languages say `null` or `nil` for a container's `empty`.
    if (value == kNone && form.kinds.contains(Is::kEmpty) && !WasGiven(kNone) &&
        !absl::EqualsIgnoreCase(row.result.text, "none"))
      return kEmpty;
    if (!row.result.value) {
      const bool constant = value.kind() <= Is::kBool;
      return constant && !form.known &&
                     form.Returned(Value::Text(row.result.text))
                 ? Value::Text(row.result.text)
                 : value;
    }
    if (IsRemark(value, form)) {
      const Value constant = table_.values->Word(value.AsText());
      if (constant == kOk || constant == kEmpty || constant == kFull)
        return constant;
    }
    const bool json = row.unordered && table_.remarks.format == "Jepsen JSON";
    return json && value == row.result.value && !form.known && !WasGiven(value)
               ? WithIntegerKeys(value)
               : value;
  }

  // The values that a drain took, or that a read of a set found.
  absl::Status ReadMany(const Row& row, Record& record) {
    ADVSIM_ASSIGN_OR_RETURN(const auto said,
                            Said(row, /*tuple=*/true, /*letters=*/false));
    record.result = said == kNone ? Value::Tuple({}) : said.value_or(kNone);
    if (!record.result.is_tuple()) {
      return BadInput(row.operation.AsText(), " returns a list of values, ",
                      said ? "not " + Cite(row.result) : "which is missing");
    }
    std::vector<Value> items(record.result.items().begin(),
                             record.result.items().end());
    if (kind_ == Kind::kQueue && row.unordered && items.size() > 1) {
      return BadInput(
          "the drain's values have no order; record them as a list, or give "
          "--type bag");
    }
    if (record.part > 0 || std::ranges::is_sorted(items))
      return absl::OkStatus();
    std::ranges::sort(items);
    record.result = Value::Tuple(std::move(items));
    return absl::OkStatus();
  }

  absl::Status Read(const Row& row, Record& record) {
    const Form& form = forms_[record.call.operation];
    if (record.pending()) return ReadPending(row, form);
    const bool whole_set = kind_ == Kind::kWholeSet;
    if (record.part > 0 || (whole_set && form.Always(Is::kTuple)))
      return ReadMany(row, record);
    const bool letters =
        reading_.appends == Appends::kWords && !form.Always(Is::kOk);
    ADVSIM_ASSIGN_OR_RETURN(const std::optional<Value> said,
                            Said(row, form.Always(Is::kTuple), letters));
    Value& result = record.result;
    if (whole_set && form.Always(Is::kOk) && said && said->is_bool() &&
        said != row.arguments.value) {
      record.call.operation = kSetInsert;  // An add that says whether it added.
      result = *said;
      usual_seen_[kSetInsert] = true;
      return absl::OkStatus();
    }
    if (const auto meant =
            said && row.echoes ? WithoutEcho(row, record, form, *said) : said) {
      result = letters ? AsWord(*meant) : Translate(row, form, *meant);
    } else {
      ADVSIM_ASSIGN_OR_RETURN(result, Implied(row, record, form));
    }
    if (kind_ == Kind::kMap &&
        (result.is_word() ? result.AsText().empty()
                          : result.is_tuple() && result.items().empty()))
      result = kNone;
    if (!form.known && said != result) record.literal = said;
    if (result.kind() == form.first.kind())
      usual_seen_[record.call.operation] = true;
    return absl::OkStatus();
  }

  // The form that the record's result should have had, or nothing if it has it.
  std::string ExpectedForm(const Row& row, const Record& record,
                           const Form& form) const {
    const Value& result = record.result;
    if (result == kFull || result.kind() == form.first.kind()) {
      // A tuple with a flag in it has a fixed layout.
      if (!result.is_tuple() || !form.known ||
          std::ranges::none_of(form.first.items(), &Value::is_bool) ||
          std::ranges::equal(form.first.items(), result.items(),
                             [](const Value& a, const Value& b) {
                               return !a.is_bool() || b.is_bool();
                             }))
        return "";
    }
    const bool lapse =
        usual_seen_[record.call.operation] && !IsRemark(result, form);
    if (form.Always(Is::kOk)) return lapse && !row.echoes ? "" : "ok";
    if (form.Always(Is::kBool)) return lapse ? "" : "true or false";
    if (form.Always(Is::kTuple))
      return "a tuple such as " + form.first.ToString();
    const bool stores_any_value =
        std::ranges::any_of(type_.operations, [](const Operation& each) {
          return each.arguments > 0 && each.domain == Domain::kAnyValue;
        });
    return form.Always(Is::kInt) && result != kEmpty && !stores_any_value
               ? "an integer"
               : "";
  }

  bool LooksLikeFailure(const Value& result, const Form& form) const {
    if (result.is_tuple() && result.items().size() == 1)
      return LooksLikeFailure(result[0], form);
    // Appends make words that nobody gave.
    return IsRemark(result, form) && MentionsFailure(result.AsText()) &&
           (reading_.appends != Appends::kWords ||
            FateOf(result.AsText()) != Fate::kUnsaid);
  }

  // A result in another notation, such as a cas that returns 0 or a read that
  // returns "timeout", is an error if the type surely cannot return it.
  absl::Status Check(const Row& row, Record& record) {
    if (record.pending() || record.part > 0) return absl::OkStatus();
    const Form& form = forms_[record.call.operation];
    const std::string& name = NameOf(type_, record.call);
    const bool failure = LooksLikeFailure(record.result, form);
    const std::string expected = ExpectedForm(row, record, form);
    if (failure ||
        (!expected.empty() && (form.known || IsRemark(record.result, form)))) {
      return BadInput(name, " returns ",
                      expected.empty()
                          ? Cite(row.result) + ", which nobody wrote"
                          : expected + ", not " + Cite(row.result),
                      failure ? "; if the operation failed, or its outcome is "
                                "unknown, say so as its "
                              : "",
                      !failure           ? ""
                      : row.result.value ? "type"
                                         : "status");
    }
    if (!expected.empty()) {
      table_.remarks.Note("form " + name, table_.Where(row.result_number), ": ",
                          Cite(row.result), " is taken as it stands, though ",
                          name, " returned ", expected,
                          " whenever it was tried");
    }
    if (!form.per_process || !record.result.is_tuple()) return absl::OkStatus();
    if (with_entries_ == nullptr) with_entries_ = &record;
    const size_t size = record.result.items().size();
    if (size == 0) return BadInput("the result has no entries");
    if (size == with_entries_->result.items().size()) return absl::OkStatus();
    return BadInput("the result has ", size, " entries, but in ",
                    table_.Where(with_entries_->row), " it has ",
                    with_entries_->result.items().size());
  }

  Reading& reading_;
  Table& table_;
  const Type& type_;
  const Kind kind_;
  const std::vector<Form> forms_;
  std::vector<bool> usual_seen_;  // By operation, a result like Form::first.
  const Record* with_entries_ = nullptr;
};

}  // namespace

absl::StatusOr<int> Reading::ReadResults() {
  ADVSIM_ASSIGN_OR_RETURN(std::vector<Form> forms, FindForms(*this));
  return ResultReader(*this, std::move(forms)).Run();
}

}  // namespace advsim::history
