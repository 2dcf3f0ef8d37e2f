"""65 functions from 36 packages on PyPI, called as their users call them.

The list was fixed before any of them was tried. Each validator has a valid example.
"""

import baluhn
import base32_crockford
import base32_lib
import bech32
import biip.checksums
import brutils
import cashaddress.crypto
import checkdigit.crc
import crc
import crc8
import crccheck.crc
import crcmod.predefined
import damm
import idutils
import isbnlib
import luhn
import minimalmodbus
import mrz.base.functions
import nhs_number
import pyais.util
import pyisbn
import pyrtcm
import qrcode.util
import reedsolo
import schwifty
import validate_docbr
import validators
import vininfo
from checkdigit import gs1, isbn, verhoeff
from django.conf import settings
from idnumbers.nationalid import CHE, ESP, ISR, POL
from localflavor.br.validators import BRCPFValidator
from localflavor.generic.validators import EANValidator, IBANValidator
from localflavor.nl.validators import NLBSNFieldValidator
from personnummer import personnummer
from pycpfcnpj import cpfcnpj
from pydantic_extra_types.isbn import ISBN
from pydantic_extra_types.payment import PaymentCardNumber
from pydantic_extra_types.routing_number import ABARoutingNumber
from pymodbus.framer import FramerRTU
from rut_chile import rut_chile
from umodbus.client.serial import redundancy_check

settings.configure()

CARD = "4[0-9]{15}", "4111111111111111"
CPF = "[0-9]{11}", "52998224725"
CNPJ = "[0-9]{14}", "11222333000181"
EAN = "[0-9]{13}", "4006381333931"
IBAN = "DE[0-9]{20}", "DE89370400440532013000"
ISBN10 = "[0-9]{9}[0-9X]", "0306406152"
ISBN13 = "978[0-9]{10}", "9780306406157"
BASE32 = "[qpzry9x8gf2tvdw0s3jn54khce6mua7l]"
SEGWIT = "bc1qw508d6qejxtdg4y5r3zarvary0c5xw7kv8f3t4"


def unless_it_raises(check):
    return lambda text: [check(text), True][1]


# With a pattern and an example.
VALIDATORS = {
    "validators.card_number": (validators.card_number, *CARD),
    "validators.visa": (validators.visa, *CARD),
    "validators.iban": (validators.iban, *IBAN),
    "validators.isin": (validators.isin, "US[0-9]{10}", "US0378331005"),
    "validators.cusip": (validators.cusip, "[0-9]{3}[0-9A-Z]{5}[0-9]", "037833100"),
    "validators.sedol": (validators.sedol, "[0-9]{7}", "0263494"),
    "validators.es_nif": (validators.es_nif, "[0-9]{8}[A-Z]", "12345678Z"),
    "validators.fi_business_id": (validators.fi_business_id, "[0-9]{7}-[0-9]", "0112038-9"),
    "schwifty.IBAN": (unless_it_raises(schwifty.IBAN), *IBAN),
    "schwifty.IBAN.is_valid": (
        lambda text: schwifty.IBAN(text, allow_invalid=True).is_valid,
        *("GB[0-9]{2}[A-Z]{4}[0-9]{14}", "GB82WEST12345698765432"),
    ),
    "bech32.bech32_decode": (
        lambda text: bech32.bech32_decode(text)[0] is not None,
        *(f"bc1{BASE32}{{39}}", SEGWIT),
    ),
    "bech32.decode": (
        lambda text: bech32.decode("bc", text)[0] is not None,
        *(f"bc1q{BASE32}{{38}}", SEGWIT),
    ),
    "luhn.verify": (luhn.verify, *CARD),
    "baluhn.verify": (baluhn.verify, *CARD),
    "damm.check": (damm.check, "[0-9]{10}", "0000005724"),
    "checkdigit.verhoeff.validate": (verhoeff.validate, "[0-9]{10}", "1234567890"),
    "checkdigit.isbn.validate": (isbn.validate, *ISBN10),
    "checkdigit.gs1.validate": (gs1.validate, *EAN),
    "isbnlib.is_isbn10": (isbnlib.is_isbn10, *ISBN10),
    "isbnlib.is_isbn13": (isbnlib.is_isbn13, *ISBN13),
    "pyisbn.validate": (pyisbn.validate, *ISBN13),
    "localflavor.IBANValidator": (unless_it_raises(IBANValidator()), *IBAN),
    "localflavor.EANValidator": (unless_it_raises(EANValidator()), *EAN),
    "localflavor.NLBSNFieldValidator": (
        unless_it_raises(NLBSNFieldValidator()),
        *("[0-9]{9}", "111222333"),
    ),
    "localflavor.BRCPFValidator": (unless_it_raises(BRCPFValidator()), *CPF),
    "validate_docbr.CPF.validate": (validate_docbr.CPF().validate, *CPF),
    "validate_docbr.CNPJ.validate": (validate_docbr.CNPJ().validate, *CNPJ),
    "brutils.is_valid_cpf": (brutils.is_valid_cpf, *CPF),
    "brutils.is_valid_cnpj": (brutils.is_valid_cnpj, *CNPJ),
    "pycpfcnpj.validate": (cpfcnpj.validate, *CPF),
    "pydantic_extra_types.PaymentCardNumber": (unless_it_raises(PaymentCardNumber), *CARD),
    "pydantic_extra_types.ISBN": (unless_it_raises(ISBN.validate_isbn_format), *ISBN13),
    "pydantic_extra_types.ABARoutingNumber": (
        unless_it_raises(ABARoutingNumber),
        *("[0-9]{9}", "122105155"),
    ),
    "base32_crockford.decode": (
        lambda text: base32_crockford.decode(text, checksum=True) >= 0,
        *("[0-9A-HJKMNP-TV-Z]{7}[0-9A-HJKMNP-TV-Z*~$=U]", "000016JD"),
    ),
    "base32_lib.decode": (
        lambda text: base32_lib.decode(text, checksum=True) >= 0,
        *("[0-9a-hjkmnp-tv-z]{6}[0-9]{2}", "00016j82"),
    ),
    "personnummer.valid": (personnummer.valid, "19[0-9]{10}", "198507099805"),
    "rut_chile.is_valid_rut": (rut_chile.is_valid_rut, "[0-9]{8}-[0-9K]", "12345678-5"),
    "nhs_number.is_valid": (nhs_number.is_valid, "[0-9]{10}", "9876543210"),
    "vininfo.Vin.verify_checksum": (
        lambda text: vininfo.Vin(text).verify_checksum(),
        *("1M8[0-9A-HJ-NPR-Z]{5}[0-9X]KP[0-9]{6}", "1M8GDM9AXKP042788"),
    ),
    "idnumbers.POL.PESEL": (POL.PESEL.validate, "[0-9]{11}", "44051401359"),
    "idnumbers.ESP.DNI": (ESP.DNI.validate, "[0-9]{8}[A-Z]", "12345678Z"),
    "idnumbers.ISR.NationalID": (ISR.NationalID.validate, "[0-9]{9}", "123456782"),
    "idnumbers.CHE.AVH": (
        CHE.AVH.validate,
        *(r"756\.[0-9]{4}\.[0-9]{4}\.[0-9]{2}", "756.9217.0769.85"),
    ),
    "idutils.is_orcid": (
        idutils.is_orcid,
        "0000-000[12]-[0-9]{4}-[0-9]{3}[0-9X]",
        "0000-0002-1825-0097",
    ),
    "idutils.is_issn": (idutils.is_issn, "[0-9]{4}-[0-9]{3}[0-9X]", "0378-5955"),
    "mrz.hash_is_ok": (
        lambda text: mrz.base.functions.hash_is_ok(text[:-1], text[-1]),
        *("[0-9A-Z<]{9}[0-9]", "L898902C36"),
    ),
    "biip.gs1_standard_check_digit": (
        lambda text: biip.checksums.gs1_standard_check_digit(text[:-1]) == int(text[-1]),
        *EAN,
    ),
}

CALCULATOR = crc.Calculator(crc.Crc8.CCITT)
TABLED = crc.Calculator(crc.Crc32.CRC32, optimized=True)
CODEC = reedsolo.RSCodec(4)

# Of 16 bytes, with the checksum's width.
CHECKSUMS = {
    "crc.Calculator.checksum": (CALCULATOR.checksum, 8),
    "crc.Calculator.checksum, optimized": (TABLED.checksum, 32),
    "reedsolo.RSCodec.encode": (lambda data: int.from_bytes(CODEC.encode(data)[-4:]), 32),
    "reedsolo.rs_encode_msg": (
        lambda data: int.from_bytes(reedsolo.rs_encode_msg(data, 2)[-2:]),
        16,
    ),
    "crccheck.Crc32c.calc": (crccheck.crc.Crc32c.calc, 32),
    "crccheck.Crc16Xmodem.calc": (crccheck.crc.Crc16Xmodem.calc, 16),
    "crcmod.mkCrcFun": (crcmod.predefined.mkCrcFun("modbus"), 16),
    "crc8.crc8": (lambda data: crc8.crc8(data).digest()[0], 8),
    "minimalmodbus._calculate_crc": (
        lambda data: int.from_bytes(minimalmodbus._calculate_crc(data)),
        16,
    ),
    "pymodbus.FramerRTU.compute_CRC": (FramerRTU.compute_CRC, 16),
    "umodbus.get_crc": (lambda data: int.from_bytes(redundancy_check.get_crc(data)), 16),
    "pyrtcm.calc_crc24q": (pyrtcm.calc_crc24q, 24),
}


def symbols(data, count):
    return [data >> 5 * k & 31 for k in range(count)]


def packed(data, checks):
    return data << 5 * len(checks) | sum(check << 5 * k for k, check in enumerate(checks))


# With the number of data bits.
ENCODERS = {
    "qrcode.BCH_type_info": (qrcode.util.BCH_type_info, 5),
    "qrcode.BCH_type_number": (qrcode.util.BCH_type_number, 6),
    "bech32.bech32_create_checksum": (
        lambda data: packed(data, bech32.bech32_create_checksum("bc", symbols(data, 8))),
        40,
    ),
    "cashaddress.calculate_checksum": (
        lambda data: packed(data, cashaddress.crypto.calculate_checksum("bch", symbols(data, 8))),
        40,
    ),
    "checkdigit.crc.calculate": (
        lambda data: data << 3 | int(checkdigit.crc.calculate(f"{data:08b}", "1011"), 2),
        8,
    ),
    "pyais.checksum": (lambda data: data << 8 | pyais.util.checksum(data.to_bytes(4)), 32),
}
