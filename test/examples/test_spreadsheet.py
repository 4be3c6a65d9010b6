"""Every way of saving a table gives the same edges, or an error that names the cause."""

import gzip

import spreadsheet
from database import DemoError
from support import TestInDirectory

CLEAN = ("id,source,target,length,toll,reverse_length,name\n"
         "1,8307642207,2,1200.5,0,-1,Rue Élise\n"
         "2,2,3,0.125,2.5,,Quay\n")
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")
EXPECTED = {"id": ["1", "2"], "source": ["8307642207", "2"], "target": ["2", "3"],
            "length": ["1200.5", "0.125"], "toll": ["0", "2.5"], "reverse_length": ["-1", ""]}
VARIANTS = {
    "clean": CLEAN,
    "gzip": gzip.compress(CLEAN.encode()),
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16 with tabs": CLEAN.replace(",", "\t").encode("utf-16"),
    "UTF-16LE without a mark": CLEAN.encode("utf-16-le"),
    "UTF-16BE without a mark": CLEAN.encode("utf-16-be"),
    "code page": CLEAN.encode("cp1252"),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "NUL in a name": CLEAN.replace("Quay", "Qu\0ay"),
    "decimal commas": EUROPEAN,
    "quoted decimal commas": "\n".join('"' + line.replace(";", '","') + '"'
                                       for line in EUROPEAN.splitlines()),
    "grouped by points": EUROPEAN.replace("1200", "1.200").replace("8307642207", "8.307.642.207"),
    "grouped by spaces": EUROPEAN.replace("1200", "1\u202f200"),
    "grouped by commas": CLEAN.replace("1200.5", '"1,200.5"'),
    "minus sign": CLEAN.replace("-1", "\u22121"),
    "ids with decimals": CLEAN.replace("2,2,3", "2.0,2.0,3.0"),
    "header case and spaces": CLEAN.replace("source,", " Source ,").replace("e_l", "e L"),
    "empty rows": CLEAN.replace("\n", "\n\n,,,,,,\n  \n"),
    "title": 'sep=,\n"Roads, by source",,\n\n' + CLEAN,
    "empty last column": CLEAN.replace("\n", ",\n"),
    "line break in a cell": CLEAN.replace("Quay", '"Old\nQuay, ""north"""'),
    "gid": "g" + CLEAN,
    "no id": "\n".join(line.split(",", 1)[1] for line in CLEAN.splitlines()),
}
REFUSED = {
    "": "no header line",
    "from,to,cost\n1,2,3": "no header line.* ENDS=from,to",
    "edge_id,source,target,cost\n1,1,2,1\nTotal,1,2,1": "line 3, .* row of totals",
    "source,target,edge_id\n1,2,3": "no column of numbers besides ids",
    "from_node_id,to_node_id,directed,length\n1,2,,3": "line 2, column directed.* DIRECTED=",
    "from_node_id,to_node_id,dir_flag,length\n1,2,0,3": "line 2, column dir_flag.* DIRECTED=",
    "<NUMBER OF LINKS> 2\n<END OF METADATA>\n~ a b length ;\n1 2 3 ;": "is 2, but 1 follow",
    "<END OF METADATA>\n1 2 3 ;": "no line that starts with ~",
    "source,target,cost\n": "no edges",
    "source,target,name\n1,2,Quay": "no column of numbers",
    "source,target,cost,Cost\n1,2,3,4": "two columns are named cost",
    "source,target,a,reverse_b\n1,2,3,4": "reverse_b has no column b",
    "source;target;cost\n1;2;1.234": 'line 2, column cost: "1.234" could hold decimals or thou',
    'source,target,cost\n1,2,"1,234"': "could hold decimals or thousands",
    "source;target;cost\n1;2;1.5\n2;3;1,5": "mixes decimal points .line 2.* and commas .line 3",
    "source,target,cost\n1,2,1,5": "line 2 has 4 cells where 3",
    "source,target,a,b\n1,2,3,4\n\n2,3,4": "line 4 has 3 cells where 4",
    "source,target,a,reverse_a\n1,2,3,4\n2,3,4,5,": "line 3 has 5 cells where 4",
    "source,target,a,b\n1,2,3,12 km": 'column b: "12 km" is not a plain number',
    "source,target,a,b\n1,2,3,$4.50": 'column b: ".4.50" is not a plain number',
    "source,target,a,b\n1,2,3,4\n2,3,4,#DIV/0!": "line 3, column b",
    "source,target,a,b\n1,2,3,4\n2,3,4,": "line 3, column b",
    "source,target,cost\n1,2,NaN": "line 2, column cost",
    "source,target,cost\n8.30764E+09,2,1": "may have lost digits",
    "source,target,cost\n1.5,2,1": "not a whole number",
    "source,target,cost\n9223372036854775808,2,1": "not a whole number of at most 64 bits",
    "source,target,cost\n1,2,1\nTotal,,1": 'line 3, column source: "Total"',
    'source,target,cost,name\n1,2,1,"Quay\n2,3,1,Ring': "line 2: misplaced quotation mark",
    b"PK\x03\x04": "save the sheet as CSV",
    gzip.compress(CLEAN.encode())[:-9]: "gzip data is damaged",
    CLEAN.encode("utf-16")[:-1]: "not UTF-16",
}


class TestSpreadsheet(TestInDirectory):
    def read(self, content, objectives=(), decimal_mark=""):
        return spreadsheet.read(self.write("edges.csv", content), list(objectives), decimal_mark)

    def test_variants_give_the_same_edges(self):
        for name, content in VARIANTS.items():
            with self.subTest(name):
                edges = self.read(content)
                self.assertEqual(edges.columns, EXPECTED)
                self.assertEqual(edges.objectives, ["length", "toll"])
                self.assertIn("columns not used: name", edges.notes)

    def test_unclear_files_are_refused(self):
        for content, message in REFUSED.items():
            with self.subTest(content), self.assertRaisesRegex(DemoError, message):
                self.read(content)

    def test_ids_are_no_costs(self):
        edges = self.read("edge_id,ogc_fid,source,target,minutes,OSM ID,paid\n7,8,1,2,3,9,4")
        self.assertEqual(edges.objectives, ["minutes", "paid"])

    def test_osmnx(self):
        edges = self.read('u,v,key,osmid,oneway,length,speed_kph,travel_time\n'
                          '5,6,0,"[1, 2]",False,90,36,9')
        self.assertEqual(edges.columns, {"id": ["1"], "source": ["5"], "target": ["6"],
                                         "length": ["90"], "travel_time": ["9"]})
        self.assertRegex(edges.notes[0], "line 2, column oneway.* no row leads back")
        self.assertIn("OBJECTIVES=length,travel_time", edges.notes[-1])

    def test_gmns_links_may_be_two_way(self):
        edges = self.read("link_id,from_node_id,to_node_id,directed,length,lanes,free_speed,toll\n"
                          "a,5,6,TRUE,1.5,2,50,\nb,6,7,FALSE,2.5,1,30,")
        self.assertEqual(edges.columns, {"id": ["1", "2"], "source": ["5", "6"],
                                         "target": ["6", "7"], "length": ["1.5", "2.5"],
                                         "reverse_length": ["", "2.5"]})

    def test_other_names_for_a_reverse_column(self):
        for name in ("cost_reverse", "ReverseCost", "rcost", "rev_cost", "cost_back", "cost_r"):
            edges = self.read(f"source,target,cost,{name}\n1,2,3,4")
            self.assertEqual((edges.objectives, edges.columns["reverse_cost"]), (["cost"], ["4"]))
            self.assertIn("is read as reverse_cost", edges.notes[0])

    def test_aequilibrae_links_follow_their_direction(self):
        edges = self.read("ogc_fid,link_id,a_node,b_node,direction,distance,time_ab,time_ba\n"
                          "1,1,1,2,0,5,1,2\n2,2,2,3,1,6,3,\n3,3,3,4,-1,7,,8")
        self.assertEqual(edges.objectives, ["distance", "time_ab"])
        self.assertEqual([edges.columns[name] for name in
                          ("distance", "reverse_distance", "reverse_time_ab")],
                         [["5", "6", "-1"], ["5", "", "7"], ["2", "", "8"]])

    def test_osm2po_marks_close_a_direction(self):
        edges = self.read("id,clazz,source,target,km,kmh,cost,reverse_cost,x1\n"
                          "1,31,1,2,2,50,0.04,0.04,9.5\n2,31,2,3,3,50,0.06,1000000,9.6")
        self.assertEqual(edges.objectives, ["km", "cost"])
        self.assertEqual(edges.columns["reverse_km"], ["2", ""])

    def test_tntp(self):
        for header in ("~ init_node term_node capacity length free_flow_time b ;",
                       "~ \tTail \tHead\tCapacity \tLength\tFree Flow Time \tB\t;"):
            edges = self.read(f"<FIRST THRU NODE> 3\t\n<END OF METADATA>\n\n{header}\n"
                              "\t1  3\t900\t1.250\t6\t0.15;\n~ a remark\n")
            self.assertEqual(edges.columns, {"id": ["1"], "source": ["1"], "target": ["3"],
                                             "length": ["1.250"], "free_flow_time": ["6"]})
            self.assertEqual(edges.first_through_node, 3)

    def test_the_decimal_option_settles_doubt(self):
        for mark, cost in ((".", "1.234"), (",", "1234")):
            edges = self.read("source;target;cost\n1;2;1.234", decimal_mark=mark)
            self.assertEqual(edges.columns["cost"], [cost])

    def test_objectives_choose_and_order_columns(self):
        content = "source,target,Time (s),toll,road\n1,2,3,4,12 km"
        self.assertEqual(self.read(content, ["toll", "time (s)"]).objectives, ["toll", "time_s"])
        with self.assertRaisesRegex(DemoError, "names tol, but .* time_s, toll, road"):
            self.read(content, ["tol"])
