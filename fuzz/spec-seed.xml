<document>
<p><t>3GPP TS 99.999 V1.0.0</t></p>
<p><pPr><pStyle val="Heading2"/></pPr><t>7.1</t><tab/><t>PING message</t></p>
<p><t>Table 1: PING message content</t></p>
<tbl>
<tr><tc><p><t>IEI</t></p></tc><tc><p><t>Information Element</t></p></tc><tc><p><t>Type/Reference</t></p></tc><tc><p><t>Presence</t></p></tc><tc><p><t>Format</t></p></tc><tc><p><t>Length</t></p></tc></tr>
<tr><tc/><tc><p><t>Ping message identity</t></p></tc><tc><p><t>Message type</t></p><p><t>8.2</t></p></tc><tc><p><t>M</t></p></tc><tc><p><t>V</t></p></tc><tc><p><t>1</t></p></tc></tr>
<tr><tc/><tc><p><t>Sender</t></p></tc><tc><p><t>Note</t></p><p><t>8.3</t></p></tc><tc><p><t>M</t></p></tc><tc><p><t>LV-E</t></p></tc><tc><p><t>3-n</t></p></tc></tr>
<tr><tc><p><t>9-</t></p></tc><tc><p><t>Mood</t></p></tc><tc><p><t>Mood</t></p><p><t>8.4</t></p></tc><tc><p><t>O</t></p></tc><tc><p><t>TV</t></p></tc><tc><p><t>1</t></p></tc></tr>
<tr><tc><p><t>#7A</t></p></tc><tc><p><t>Note</t></p></tc><tc><p><t>Note</t></p><p><t>8.3</t></p></tc><tc><p><t>O</t></p></tc><tc><p><t>TLV-E</t></p></tc><tc><p><t>4-12</t></p></tc></tr>
<tr><tc><p><t>TBD</t></p></tc><tc><p><t>Later</t></p></tc><tc><p><t>Note</t></p><p><t>8.3</t></p></tc><tc><p><t>O</t></p></tc><tc><p><t>TLV</t></p></tc><tc><p><t>3</t></p></tc></tr>
</tbl>
<p><t>8.2</t><tab/><t>Message type</t></p>
<p><t>Table 2: Message types</t></p>
<tbl>
<tr><tc><p><t>Bits</t></p></tc></tr>
<tr><tc><p><t>8</t></p></tc><tc><p><t>7</t></p></tc><tc><p><t>6</t></p></tc><tc><p><t>5</t></p></tc><tc><p><t>4</t></p></tc><tc><p><t>3</t></p></tc><tc><p><t>2</t></p></tc><tc><p><t>1</t></p></tc><tc/><tc/></tr>
<tr><tc><p><t>0</t></p></tc><tc><p><t>0</t></p></tc><tc><p><t>0</t></p></tc><tc><p><t>0</t></p></tc><tc><p><t>0</t></p></tc><tc><p><t>0</t></p></tc><tc><p><t>0</t></p></tc><tc><p><t>1</t></p></tc><tc/><tc><p><t>PING</t></p></tc></tr>
</tbl>
<p><t>8.3</t><tab/><t>Note</t></p>
<p><t>8.4</t><tab/><t>Mood</t></p>
<p><t>Table 3: Mood</t></p>
<tbl>
<tr><tc><p><t>Bits</t></p></tc></tr>
<tr><tc><p><t>2</t></p></tc><tc><p><t>1</t></p></tc><tc/><tc/></tr>
<tr><tc><p><t>0</t></p></tc><tc><p><t>0</t></p></tc><tc/><tc><p><t>Calm</t></p></tc></tr>
<tr><tc><p><t>0</t></p></tc><tc><p><t>1</t></p></tc><tc/><tc><p><t>Glad &amp; loud</t></p></tc></tr>
<tr><tc><p><t>All other values are reserved.</t></p></tc></tr>
</tbl>
<p><pPr><rPr><del/></rPr></pPr><fldChar fldCharType="begin"/><fldChar fldCharType="separate"/><sym font="Symbol" char="F02D"/><fldChar fldCharType="end"/><t>&#x2011;</t><noBreakHyphen/></p>
<tbl><tr><trPr><gridBefore val="1"/></trPr><tc><tcPr><gridSpan val="2"/><vMerge/><hMerge/></tcPr><tbl><tr><tc><p/></tc></tr></tbl></tc></tr></tbl>
<AlternateContent><Choice><p/></Choice><Fallback/></AlternateContent>
</document>
