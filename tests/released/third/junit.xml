<?xml version='1.0' encoding='utf-8'?>
<testsuites>
  <testsuite tests="18" failures="0" errors="0" skipped="0" name="nlcodes" time="0.698">
    <testcase classname="every_kind.claims.toml" name="liu-xing" time="0.402">
      <system-out>distance 3 is proved</system-out>
    </testcase>
    <testcase classname="every_kind.claims.toml" name="checksum" time="0.008">
      <system-out>detecting every swap is proved
no swap (ab -&gt; ba) may turn one valid word into another</system-out>
    </testcase>
    <testcase classname="every_kind.claims.toml" name="crc" time="0.001">
      <system-out>distance 4 is proved
the polynomial is 0x11edc6f41 in full, as in CRC-32/ISCSI: x^32 + x^28 +
  x^27 + x^26 + x^25 + x^23 + x^22 + x^20 + x^19 + x^18 + x^14 + x^13 +
  x^11 + x^10 + x^9 + x^8 + x^6 + 1</system-out>
    </testcase>
    <testcase classname="every_kind.claims.toml" name="crc (claim 4)" time="0.000">
      <system-out>distance 3 is refuted, as expected
two codewords at distance 2: positions 0, 32767 (one is all zeros; too
  long to list)
the polynomial is 0x11021 in full, as in CRC-16/IBM-SDLC and others:
  x^16 + x^12 + x^5 + 1</system-out>
    </testcase>
    <testcase classname="every_kind.claims.toml" name="linear, from a file" time="0.007">
      <system-out>distance 3 is proved
a [7, 4] code over GF(2), from a 3 × 7 parity-check matrix</system-out>
    </testcase>
    <testcase classname="every_kind.claims.toml" name="linear, over GF(4)" time="0.001">
      <system-out>distance 5 is refuted, as expected
000000
100122
^  ^^^
two codewords at distance 4: positions 0, 3, 4, 5
a [6, 3] code over GF(4) on x^2+x+1, from a 3 × 6 generator matrix</system-out>
    </testcase>
    <testcase classname="every_kind.claims.toml" name="polynomial" time="0.002">
      <system-out>distance 5 is proved
a [15, 7] code over GF(2), from a polynomial of degree 8</system-out>
    </testcase>
    <testcase classname="every_kind.claims.toml" name="scheme, named" time="0.003">
      <system-out>detecting every swap is refuted, as expected
0934567890123457
9034567890123457
^^
two valid words, one swap apart: positions 0, 1
luhn: digits, each second one from the right doubled, mod 10
only the check digit is modelled, not issuers' prefixes and lengths
no swap (ab -&gt; ba) may turn one valid word into another</system-out>
    </testcase>
    <testcase classname="every_kind.claims.toml" name="scheme, as a table" time="0.001">
      <system-out>distance 2 is proved
read n = 4; characters a position: 3; most states: 3</system-out>
    </testcase>
    <testcase classname="every_kind.claims.toml" name="codebook" time="0.019">
      <system-out>distance 3 is refuted, as expected
ACGTAC  (line 2)
ACGTTG  (line 4)
    ^^
two codewords at edit distance 2
read 3 words of length 6 from column 1 (counted from 0) under the header
  'barcode', split at ','
skipped as a title, header or comment: line 1
4 symbols seen: A C G T
edit distance: each insertion, deletion or substitution counts 1</system-out>
    </testcase>
    <testcase classname="every_kind.claims.toml" name="sample-sheet" time="0.002">
      <system-out>freedom from collisions is refuted, as expected
TGTGTGTG+CCAACCAA  (line 6)
TGTGTGTA+CCAACCAT  (line 7)
       ^        ^
lane 1: b (line 6) and c (line 7), 1 and 1 apart
read 3 samples in [BCLConvert_Data], in lane 1, from 'Index' and
  'Index2'
samples of one lane collide if close in both indexes
close is within the sum of both samples' allowed mismatches
allowed mismatches: 1 in index, 1 in index2
1 colliding pair:
  lane 1: b (line 6) and c (line 7), 1 and 1 apart
safe mismatches: up to 0 in index, 2 in index2; or 2 in index, 0 in
  index2</system-out>
    </testcase>
    <testcase classname="every_kind.claims.toml" name="sample-sheet, at a distance" time="0.001">
      <system-out>distance 1 is proved
read 3 samples in [BCLConvert_Data], in lane 1, from 'Index' and
  'Index2'
samples of one lane collide if close in either index
close is a distance below 1
safe mismatches: up to 0 in index, 0 in index2</system-out>
    </testcase>
    <testcase classname="every_kind.claims.toml" name="codec" time="0.228">
      <system-out>distance 5 is proved
its words lie in a [18, 12] code over GF(4) on x^2+x+1, from a
  polynomial of degree 6</system-out>
    </testcase>
    <testcase classname="every_kind.claims.toml" name="codec, one check symbol" time="0.019">
      <system-out>detecting every swap is proved
one check symbol over 36 symbols, by the method 'weighted'
no swap (ab -&gt; ba) may turn one valid word into another</system-out>
    </testcase>
    <testcase classname="every_kind.claims.toml" name="css" time="0.003">
      <system-out>distance 3 is proved
a [[7, 1]] CSS code, from 3 X checks and 3 Z checks
logical operators of type X weigh at least 3, and of type Z at least 3
one search covers both types, since the identity exchanges them</system-out>
    </testcase>
    <testcase classname="every_kind.claims.toml" name="css, refuted" time="0.001">
      <system-out>distance 4 is refuted, as expected
000000000
000000111
      ^^^
a logical operator of weight 3: qubits 6, 7, 8
a [[9, 1]] CSS code, from 2 X checks and 6 Z checks
the witness is of type X</system-out>
    </testcase>
    <testcase classname="every_kind.claims.toml" name="linear, with a certificate" time="0.000">
      <system-out>distance 3 is proved
a [7, 4] code over GF(2), from a 3 × 7 parity-check matrix
checked hamming.cert</system-out>
    </testcase>
    <testcase classname="every_kind.claims.toml" name="css, with a certificate" time="0.000">
      <system-out>distance 3 is proved
a [[7, 1]] CSS code, from 3 X checks and 3 Z checks
checked steane.cert</system-out>
    </testcase>
  </testsuite>
</testsuites>
