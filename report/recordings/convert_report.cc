#include "report/recordings/convert_report.h"

#include "report/common/json.h"

namespace crowdcheck::report {

std::string to_json(const ConvertReport& report) {
  const io::RenamedIds& renamed = report.exported.renamed;
  // The names are unique, so the object is built at once, without a search for each key.
  const Json::object_t ids(renamed.begin(), renamed.end());
  return json_text({{"format", kReportFormat},
                    {"version", report.version},
                    {"file", report.file},
                    {"file_format", io::export_format_name(report.format)},
                    {"people", report.exported.people},
                    {"rows", report.exported.rows},
                    {"ids", ids},
                    {"warnings", report.warnings}});
}

}  // namespace crowdcheck::report
