"""The bid form, out and back in."""

from io import BytesIO

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from datasheets.models import Offer
from datasheets.procurement.offers import save_offer
from datasheets.stored_inputs import BID_FIELDS
from tests.builders import edit_tag, fresh, issue, make_tag
from tests.datasheets.bidding import GOOD, make_offer, make_package, make_vendor

HEADER = 'Tag number,Manufacturer,Model,Actual area (in²),"Certified coefficient, vapor",Unit price,Currency\n'


@pytest.fixture
def tags(team):
    made = [make_tag(team.engineer, team.project, tag=f"PSV-{number}", service="=1+1") for number in (1, 2)]
    for tag in made:
        issue(team, tag)
    return made


class Importer:
    def __init__(self, team, client):
        self.client, self.vendor = client, make_vendor(team)
        self.url = reverse("import-offers", args=[team.project.pk])

    def preview(self, content):
        file = SimpleUploadedFile("bid", content.encode() if isinstance(content, str) else content)
        return self.client.post(self.url, {"vendor": self.vendor.pk, "file": file})

    def confirm(self, preview):
        return self.client.post(self.url, {"previewed": preview.context["previewed"]}, follow=True)


@pytest.fixture
def importer(team, as_user):
    return Importer(team, as_user(team.engineer))


def test_the_packages_form_comes_back_filled(team, tags, importer):
    blank = bytes(make_package(team, *tags).bid_form.content)
    assert "No row holds an offer" in importer.preview(blank).text
    book = openpyxl.load_workbook(BytesIO(blank))
    row = dict(zip((cell.value for cell in book.active[3]), book.active[5], strict=True))
    assert (row["Tag number"].value, row["Service"].data_type) == ("PSV-2", "s")
    filled = {"Manufacturer": "Ventilwerk Ä", "Model": 4411, "Actual area (in²)": 0.567, "Device": "Balanced bellows"}
    filled |= {"Certified coefficient, vapor": 0.865, "Certified coefficient, liquid": 0.66, "Kb": 0.95, "Kw": 0.9}
    filled |= {"Air slope, scfm per psia": 9.1, "Flow factor, gpm per √psi": 14.2, "Inlet flange class": 300}
    filled |= {"Inlet size": 1.5, "Unit price": 1250.5, "Currency": "eur", "Delivery, weeks": 12}
    for header, value in filled.items():
        row[header].value = value
    book.save(content := BytesIO())
    preview = importer.preview(content.getvalue())
    assert not Offer.objects.exists()
    importer.confirm(preview)
    assert tags[1].offers.get().inputs() == {
        "quoted_label": "A", "manufacturer": "Ventilwerk Ä", "model_number": "4411", "device": "bellows",
        "certified_area": "0.567 in2", "certified_kd": "0.865", "certified_kd_liquid": "0.66", "certified_kb": "0.95",
        "certified_kw": "0.9", "certified_slope_air": "9.1", "certified_flow_factor": "14.2", "inlet_class": "300",
        "inlet_size": "1.5 in", "price": "1250.50", "currency": "EUR", "delivery_weeks": "12",
    }  # fmt: skip
    assert not tags[0].offers.exists()


def test_a_european_csv_replaces_the_standing_offer(team, tags, importer):
    make_offer(team, tags[0], importer.vendor)
    text = "Tag;Maker;Model;Actual area (mm2);K vapor;Price;Currency\r\npsv-1;Maker;M-2;365,8;0,86;1.250;€\r\n"
    importer.confirm(importer.preview(text.encode("utf-16")))
    offer = Offer.objects.get()
    assert (offer.certified_area, offer.price, offer.currency, offer.version) == ("365.8 mm2", "1250.00", "EUR", 2)


def test_every_error_is_told_by_row_and_nothing_can_be_imported(team, tags, importer):
    make_tag(team.engineer, team.project, tag="PSV-3")
    rows = [
        "PSV-1,M,A,0.5,0.8,1,USD",
        "PSV-1,M,B,0.5,0.8,1,USD",
        "PSV-2,M,,0.5,0.975,1,",
        "PSV-3,M,A,1,0.8,,",
        "X-9,M,A,1,,,",
    ]
    preview = importer.preview(HEADER + "\n".join(rows))
    errors = {row["bid"].row: [error.split(":")[0] for error in row["bid"].errors] for row in preview.context["rows"]}
    tag = ["Tag number"]
    assert errors == {2: [], 3: tag, 4: ["Certified coefficient, vapor", "Model", "Currency"], 5: tag, 6: tag}
    assert "Nothing was imported" in importer.confirm(preview).text
    assert not Offer.objects.exists()


def test_a_change_since_the_preview_stops_every_row(team, tags, importer):
    standing = make_offer(team, tags[1], importer.vendor)
    preview = importer.preview(HEADER + "PSV-1,M,A,0.6,0.8,1,USD\nPSV-2,M,A,0.6,0.8,1,USD")
    save_offer(team.engineer, standing, GOOD | {"price": "999"})
    assert "Nothing was imported" in importer.confirm(preview).text
    assert list(Offer.objects.values_list("price", flat=True)) == ["999.00"]


def test_what_is_no_bid_form_is_refused_in_words(importer):
    for content in (b"%PDF-1.7", b"PK\x03\x04broken", b"\0\0\0\0", "just,some\nwords,here", HEADER):
        assert importer.preview(content).context["form"].errors["file"]


def test_what_is_given_once_holds_for_the_whole_bid(team, tags, importer):
    head = HEADER.strip() + ',Vendor,Quotation reference,Validity,Delivery terms,"Delivery, weeks"\n'
    rows = "PSV-1,,,,,,,{},Q-7,60 days,FCA Hull,\nPSV-2,Maker,M,0.567,0.865,900,EUR,,,,,14-16\n"
    make_vendor(team, "Vendor B")
    assert "from Vendor B, not from Vendor A" in importer.preview(head + rows.format("vendor b")).text
    assert "names its vendor as “Acme”" in importer.preview(head + rows.format("Acme")).text
    importer.confirm(importer.preview(head + rows.format("Vendor A Ltd")))
    offer = Offer.objects.get()
    assert (offer.reference, offer.validity, offer.delivery_terms, offer.delivery_weeks) == (
        "Q-7",
        "60 days",
        "FCA Hull",
        "14-16",
    )


def test_a_row_goes_to_the_tag_whose_sheet_bore_its_number(team, tags, importer):
    for tag, number in ((tags[1], "PSV-3"), (tags[0], "PSV-2")):
        edit_tag(team.engineer, tag, tag=number)
    preview = importer.preview(HEADER + "PSV-2,Maker A,A-1,0.567,0.865,1200,USD\n")
    assert "PSV-3, issued as PSV-2" in preview.text
    issue(team, fresh(tags[1]))
    importer.confirm(preview)
    assert list(team.project.offers.values_list("tag", "quoted_label")) == [(tags[1].pk, "A")]


def test_a_number_that_two_tags_were_issued_under_needs_its_revision(team, tags, importer):
    edit_tag(team.engineer, tags[1], tag="PSV-3")
    issue(team, edit_tag(team.engineer, tags[0], tag="PSV-2"))
    row = "PSV-2,Maker A,A-1,0.567,0.865,1200,USD"
    assert "Sheets of PSV-2 and PSV-3 were each issued as PSV-2" in importer.preview(f"{HEADER}{row}\n").text
    importer.confirm(importer.preview(f"{BID_FIELDS['quoted_label'].label},{HEADER}B,{row}\n"))
    assert team.project.offers.get().tag == tags[0]


@pytest.mark.parametrize("old", [True, False])
def test_the_forms_caption_tells_two_tags_of_one_number_apart(team, tags, importer, old):
    packages = [make_package(team, tags[0])]
    edit_tag(team.engineer, tags[0], tag="PSV-9")
    issue(team, new := make_tag(team.engineer, team.project, service="=1+1"))
    packages.append(make_package(team, new))
    book = openpyxl.load_workbook(BytesIO(bytes(packages[not old].bid_form.content)))
    caption = book.active["A1"].value
    importer.confirm(importer.preview(f"{caption}\n{HEADER}PSV-1,Maker A,A-1,0.567,0.865,1200,USD\n"))
    assert team.project.offers.get().tag == (tags[0] if old else new)


def test_a_blank_revision_is_one_that_bore_the_rows_number(team, tags, importer):
    issue(team, edit_tag(team.engineer, tags[0], tag="PSV-7"))
    importer.confirm(importer.preview(HEADER + "PSV-1,Maker A,A-1,0.567,0.865,1200,USD\n"))
    assert team.project.offers.get().quoted_label == "A"
