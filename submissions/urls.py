from django.urls import path

from funds.lookup import FUND, ROUND
from submissions.views import (
    checking,
    documents,
    drafts,
    imports,
    schedules,
    specification,
    uploads,
    versions,
    wordings,
)

urlpatterns = [
    path(f"{ROUND}upload/", uploads.new_upload, name="new-upload"),
    path(f"{ROUND}sign/", versions.sign_together, name="sign-together"),
    path(f"{ROUND}template.xlsx", versions.blank_template, name="blank-template"),
    path(f"{ROUND}imports/", imports.new_import, name="new-import"),
    path(f"{FUND}versions/", versions.history, name="versions"),
    path(f"{FUND}versions/compare/", versions.compare, name="compare"),
    path(f"{FUND}template.xlsx", versions.fund_template, name="fund-template"),
    path(f"{FUND}form/", drafts.draft, name="draft"),
    path(f"{FUND}form/<slug:key>/", drafts.draft_section, name="draft-section"),
    path(f"{FUND}documents/", documents.documents, name="documents"),
    path(f"{FUND}employers/", schedules.employers, name="employers"),
    path(f"{ROUND}specification/", specification.specification, name="specification"),
    path("specification/", specification.specification, name="specification"),
    path("wording/", wordings.remembered, name="wordings"),
    path("uploads/<int:pk>/", uploads.upload, name="upload"),
    path("uploads/<int:pk>/original/", uploads.original, name="original"),
    path("uploads/<int:pk>/marked/", uploads.marked, name="marked"),
    path("uploads/<int:pk>/pages/<int:page>.png", checking.page_picture, name="page-picture"),
    path("submissions/<int:pk>/", checking.version, name="submission"),
    path("submissions/<int:pk>/rows/<slug:row>/", checking.change_row, name="change-row"),
    path("submissions/<int:pk>/confirm-others/", checking.confirm_others, name="confirm-others"),
    path("submissions/<int:pk>/sign/", versions.sign, name="sign"),
    path("submissions/<int:pk>/return.xlsx", versions.version_workbook, name="version-workbook"),
    path("documents/<int:pk>/", documents.document, name="document"),
    path("schedules/template.<slug:format>", schedules.employer_template, name="employer-template"),
    path("schedules/<int:pk>/", schedules.schedule, name="schedule"),
    path("imports/<int:pk>/", imports.preview, name="import"),
]
