#include "methods/increment/tags.hpp"

#include <algorithm>
#include <numeric>

#include "data/estimate.hpp"
#include "data/messages.hpp"
#include "methods/increment/units.hpp"

namespace annuli::increment {
namespace {

class Reader {
 public:
  Reader(const Sample& sample, Tags& tags)
      : sample_(sample),
        tags_(tags),
        groups_(sample.values_or("group", 0)),
        clusters_(sample.values_or("cluster", 0)) {}

  void read_pairs() {
    const bool by_dates = !sample_.has("timeAtLiberty");
    const Needed lengths = needed({"releaseLength", "recaptureLength"});
    const Needed times = by_dates ? needed({"releaseDate", "recaptureDate"}) : needed({"timeAtLiberty"});
    const Needed of_aged = sample_.has("age") && sample_.has("length") ? needed({"age", "length"}) : Needed();
    const std::vector<double> dates = sample_.values_or("releaseDate", kNone);
    const std::vector<double> counts = sample_.values_or("count", 1);
    for (std::size_t row = 0; row < sample_.size(); ++row) {
      const double release = lengths[0]->values[row];
      const double recapture = lengths[1]->values[row];
      const bool is_aged = !of_aged.empty() && std::isnan(recapture) &&
                           (std::isnan(release) || !std::isnan(of_aged[0]->values[row] + of_aged[1]->values[row]));
      if (!is_aged) {
        if (!is_complete(lengths, row) || !is_complete(times, row)) continue;
        add({source_of(row, counts[row]), release, recapture,
             by_dates ? times[1]->values[row] - dates[row] : times[0]->values[row], dates[row],
             static_cast<std::uint32_t>(row)});
      } else if (is_complete(of_aged, row) && is_positive(of_aged[1]->values[row], sample_.lines[row])) {
        tags_.aged.push_back({source_of(row, counts[row]), of_aged[0]->values[row], of_aged[1]->values[row]});
      }
    }
  }

  void read_histories(bool successive) {
    const Needed columns = needed({"id", sample_.has("date") ? "date" : "year", "length"});
    const std::vector<double>& ids = columns[0]->values;
    const std::vector<double>& dates = columns[1]->values;
    const std::vector<double>& lengths = columns[2]->values;
    std::vector<std::size_t> rows;
    for (std::size_t row = 0; row < sample_.size(); ++row) {
      if (is_complete(columns, row) && is_positive(lengths[row], sample_.lines[row])) rows.push_back(row);
    }
    std::stable_sort(rows.begin(), rows.end(), [&](std::size_t a, std::size_t b) {
      return std::pair(ids[a], dates[a]) < std::pair(ids[b], dates[b]);
    });
    for (std::size_t first = 0, end = 0; first < rows.size(); first = end) {
      while (end < rows.size() && ids[rows[end]] == ids[rows[first]]) ++end;
      if (end - first == 1) skip("are of a fish that was seen only once", sample_.lines[rows[first]]);
      for (std::size_t next = successive ? first + 1 : std::max(first + 1, end - 1); next < end; ++next) {
        const std::size_t from = rows[successive ? next - 1 : first];
        const std::size_t to = rows[next];
        Source source = source_of(from, 1);
        source.line = sample_.lines[to];
        add({source, lengths[from], lengths[to], dates[to] - dates[from], sample_.has("date") ? dates[from] : kNone,
             static_cast<std::uint32_t>(ids[from])});
      }
    }
    for (SkippedRows& skipped : tags_.skipped) std::sort(skipped.lines.begin(), skipped.lines.end());
    std::stable_sort(tags_.pairs.begin(), tags_.pairs.end(),
                     [](const TagPair& a, const TagPair& b) { return a.line < b.line; });
  }

 private:
  using Needed = std::vector<const Column*>;

  Needed needed(std::initializer_list<const char*> roles) const {
    Needed columns;
    for (const char* role : roles) {
      if (!sample_.has(role)) throw Refusal(std::string("Choose the column for ") + role + ".");
      columns.push_back(&sample_.roles.at(role));
    }
    return columns;
  }

  Source source_of(std::size_t row, double count) const {
    return {sample_.lines[row], static_cast<std::uint32_t>(groups_[row]), static_cast<std::uint32_t>(clusters_[row]),
            count};
  }

  void skip(const std::string& reason, std::uint32_t line) {
    const auto known = std::find_if(tags_.skipped.begin(), tags_.skipped.end(),
                                    [&](const SkippedRows& rows) { return rows.reason == reason; });
    (known == tags_.skipped.end() ? tags_.skipped.emplace_back(SkippedRows{reason}) : *known).lines.push_back(line);
  }

  // This and the next skip the row if it is not.
  bool is_complete(const Needed& columns, std::size_t row) {
    const auto gap = std::find_if(columns.begin(), columns.end(),
                                  [row](const Column* column) { return std::isnan(column->values[row]); });
    if (gap != columns.end()) skip("have no value for " + (*gap)->name, sample_.lines[row]);
    return gap == columns.end();
  }

  bool is_positive(double length, std::uint32_t line) {
    if (length == 0) skip("have a length of 0", line);
    return length > 0;
  }

  void add(const TagPair& pair) {
    if (!is_positive(std::min(pair.release, pair.recapture), pair.line)) return;
    if (pair.liberty < 0) {
      skip("have a recapture before the release", pair.line);
    } else {
      tags_.pairs.push_back(pair);
    }
  }

  const Sample& sample_;
  Tags& tags_;
  std::vector<double> groups_;
  std::vector<double> clusters_;
};

[[noreturn]] void refuse_few_pairs(const Tags& tags, double most) {
  std::string message =
      (tags.grouped ? "No group has more than " : "There " + std::string(most == 1 ? "is" : "are") + " only ") +
      counted(most, "pair", "pairs") + " of lengths with some time at liberty, and a fit needs " + show(kFewestPairs) +
      ".";
  for (const SkippedRows& rows : tags.skipped)
    message += " Rows were skipped that " + rows.reason + ": " + listed_lines(rows.lines) + ".";
  throw Refusal(message);
}

void leave_out_small_groups(Tags& tags) {
  // Each adds two rows to a dense matrix, and four profile limits.
  constexpr std::size_t kMostGroups = 50;
  std::vector<double> pairs(tags.groups.size());
  for (const TagPair& pair : tags.pairs) pairs[pair.group] += pair.liberty > 0 ? pair.count : 0;
  const double most = *std::max_element(pairs.begin(), pairs.end());
  if (most < kFewestPairs) refuse_few_pairs(tags, most);

  std::vector<std::string> kept;
  std::vector<std::uint32_t> codes;
  for (std::size_t group = 0; group < pairs.size(); ++group) {
    codes.push_back(kept.size());
    (pairs[group] < kFewestPairs ? tags.small_groups : kept).push_back(tags.groups[group]);
  }
  if (kept.size() > kMostGroups)
    throw Refusal("There are " + show(kept.size()) + " groups, and the limit is " + show(kMostGroups) +
                  ". Fit some at a time.");
  tags.groups = std::move(kept);
  SkippedRows skipped{"belong to a group that is too small to fit"};
  const auto recode = [&](auto& sources) {
    for (const Source& source : sources) {
      if (pairs[source.group] < kFewestPairs) skipped.lines.push_back(source.line);
    }
    std::erase_if(sources, [&](const Source& source) { return pairs[source.group] < kFewestPairs; });
    for (Source& source : sources) source.group = codes[source.group];
  };
  recode(tags.pairs);
  recode(tags.aged);
  std::sort(skipped.lines.begin(), skipped.lines.end());
  if (!skipped.lines.empty()) tags.skipped.push_back(std::move(skipped));
}

}  // namespace

Tags tags_of(const Sample& sample, const Options& options) {
  Tags tags{.groups = sample.has("group") ? sample.roles.at("group").labels : std::vector<std::string>{""},
            .grouped = sample.has("group"),
            .clustered = sample.has("cluster")};
  Reader reader(sample, tags);
  if (sample.has("releaseLength")) {
    reader.read_pairs();
  } else {
    reader.read_histories(options.successive);
  }
  if (sample.has("timeAtLiberty")) convert_liberty(sample.roles.at("timeAtLiberty"), options, tags);
  screen_units(sample, tags);
  leave_out_small_groups(tags);
  tags.dated =
      (sample.has("releaseDate") || sample.has("date")) &&
      std::none_of(tags.pairs.begin(), tags.pairs.end(), [](const TagPair& pair) { return std::isnan(pair.date); });
  return tags;
}

}  // namespace annuli::increment
