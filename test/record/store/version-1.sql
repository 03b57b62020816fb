-- A format 1 store, as left by a server that was killed. Never edit it: every later release must open it whole.
PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
CREATE TABLE sensors (id INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE) STRICT;
INSERT INTO sensors VALUES(1,'tower');
CREATE TABLE readings (
     id INTEGER PRIMARY KEY, sensor INTEGER NOT NULL, at_ms INTEGER NOT NULL, gust INTEGER NOT NULL,
     speed INTEGER, direction INTEGER, late INTEGER NOT NULL, checksum INTEGER NOT NULL
   ) STRICT;
INSERT INTO readings VALUES(1,1,1781377256000,1200,1100,270,0,16795);
INSERT INTO readings VALUES(2,1,1781377257000,1800,NULL,270,1,15994);
INSERT INTO readings VALUES(3,1,1781377258000,3500,3400,270,0,14185);
INSERT INTO readings VALUES(4,1,1781377259000,2800,NULL,270,0,12630);
INSERT INTO readings VALUES(5,1,1781377260000,2200,2100,270,0,14999);
INSERT INTO readings VALUES(6,1,1781377261000,2000,NULL,270,0,7730);
CREATE TABLE minutes (
     sensor INTEGER NOT NULL, minute INTEGER NOT NULL, first_id INTEGER NOT NULL, last_id INTEGER NOT NULL,
     count INTEGER NOT NULL, late INTEGER NOT NULL, peak INTEGER NOT NULL, peak_ms INTEGER NOT NULL,
     spans TEXT NOT NULL, seconds BLOB NOT NULL,
     PRIMARY KEY (sensor, minute, first_id)
   ) STRICT, WITHOUT ROWID;
INSERT INTO minutes VALUES(1,29689620,1,4,4,1,3500,58000,'56000,59000',X'3804b03907083a0dac3b0af0');
CREATE TABLE journal (
     id INTEGER PRIMARY KEY, at_ms INTEGER NOT NULL, type TEXT NOT NULL, body TEXT NOT NULL, hash TEXT NOT NULL
   ) STRICT;
INSERT INTO journal VALUES(1,1781377256000,'site','{"sha256":"0f0f0f0f0f0f0f0f0f0f0f0f0f0f0f0f0f0f0f0f0f0f0f0f0f0f0f0f0f0f0f0f","site":{"id":"site","name":"Riverside Park","timeZone":"UTC","units":{"speed":"mph","length":"ft"},"holdMs":1800000,"loweringMs":300000,"bindingOutlook":false,"sensors":[{"id":"tower","gustFactor":1,"heightFt":null,"distanceFt":null,"intervalMs":null}],"structures":[{"id":"screen","sensorIds":["tower"],"structure":{"kind":"goal-post","name":"LED wall","topFt":31.75,"screen":{"widthFt":20,"depthFt":12,"weightLb":1800,"solidity":1,"returnCornerFt":0,"hangsBelowFt":2},"frame":{"spanFt":21.333,"legReachFt":10,"trussWidthFt":1.333333333,"trussShape":"box","trussSolidity":0.3,"parts":[{"name":"towers","count":2,"eachLb":222.25,"lengthFt":31.75},{"name":"cross trusses","count":2,"eachLb":149.331,"lengthFt":21.333},{"name":"braces","count":2,"eachLb":92.75,"lengthFt":13.25},{"name":"leg trusses","count":2,"eachLb":149.331,"lengthFt":21.333},{"name":"fittings","count":2,"eachLb":14,"lengthFt":null}],"towerInWindFt":31.25,"bare":{"towerFt":32,"crossTrussFt":32,"crossTrussAtFt":23.3}},"ballastLb":0,"friction":null,"wind":{"exposure":"C","kz":1.01,"kzt":1,"kd":0.85,"gustFactor":0.85,"screenCf":1.76,"trussCf":null},"design":{"speedMph":90,"importance":1,"periodFactor":0.75,"periodStated":false},"maxDaysInPlace":42,"members":{"chordCentresIn":14.100000000000001,"trussChord":{"areaIn2":0.798999984,"gyrationIn":0.623000004,"radiusOverWall":6.1,"lengthIn":20.000000004,"k":0.9,"inertiaIn4":0.31},"towerChord":{"areaIn2":1.070000064,"gyrationIn":0.605000004,"radiusOverWall":4.3,"lengthIn":20.000000004,"k":0.9},"diagonal":{"areaIn2":0.31200004800000003,"gyrationIn":0.336,"radiusOverWall":4.03,"lengthIn":17.25,"k":1,"diameterIn":1.0499999999999998,"angleDeg":45,"weldIn":0.1875},"endWeld":{"sizeIn":0.1875,"lengthIn":6},"bolt":{"diameterIn":0.624999996,"strengthKsi":150},"demands":{"truss":{"shearKip":1,"axialKip":1.6,"momentKipFt":3},"tower":{"shearKip":1.2,"axialKip":1.1,"momentKipFt":11}},"headBlock":{"channels":2,"inertiaIn4":15.2,"depthIn":6,"flangeIn":0.342999996,"spanIn":29.000000004,"loadKip":4}},"plan":{"standbyOverMph":20,"heights":[{"heightFt":30,"ratedGustMph":30,"grounded":false},{"heightFt":25,"ratedGustMph":35,"grounded":false},{"heightFt":20,"ratedGustMph":40,"grounded":false},{"heightFt":12,"ratedGustMph":45,"grounded":true}],"evacuateOverMph":45,"keepClearOverMph":50,"frameRatedGustMph":60,"lowerSystemUnderMph":15}}}]}}','d031e1fe559cf824708d1ed36fde3831f539eeabac2e233ba48b536ce402feb2');
INSERT INTO journal VALUES(2,1781377256000,'event-started','{"name":"Summer Fair","responsible":"Stage manager","by":"Stage manager"}','b717df22a8aa255881de0f983b80407bdf5718f81ba813dd6f51ee6a5072f718');
INSERT INTO journal VALUES(3,1781377258000,'step','{"structureId":"screen","stage":"lower","requiredHeightFt":25,"gustMph":35,"cause":"measured","worse":true}','74adf17e2df64cee70c63d8ff77bbd8d1cdb9844af24682e2ddf612df634813f');
INSERT INTO journal VALUES(4,1781377260000,'seal','{"firstId":1,"lastId":4,"sha256":"ebb8078c0abf90adbbb70d8dbea85ca85b178e48fe455f8a528d43e906d43ef9"}','54883ce0a6c648c8d44d7273bd5a26ba317fcf01de3d224d72c9266c8417aac0');
INSERT INTO journal VALUES(5,1781377261000,'height','{"structureId":"screen","position":25,"by":"Stage manager"}','fe99d0216be134f35a496d4c2b44c1b788306274ab5d0103d48addedc96abf59');
CREATE TABLE head (
     entry_id INTEGER NOT NULL, hash TEXT NOT NULL,
     sealed_id INTEGER NOT NULL, reading_id INTEGER NOT NULL, digest TEXT
   ) STRICT;
INSERT INTO head VALUES(5,'fe99d0216be134f35a496d4c2b44c1b788306274ab5d0103d48addedc96abf59',4,6,'609844bac606667cd4e160fc84c636768318a34c455dee32eed0b90392189bee');
CREATE TABLE streams (key TEXT PRIMARY KEY, ranges TEXT NOT NULL, used INTEGER NOT NULL) STRICT, WITHOUT ROWID;
INSERT INTO streams VALUES('tower/a','[[0,5]]',6);
CREATE TABLE shelf (key TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT;
INSERT INTO shelf VALUES('example','{"stage":"lower"}');
CREATE INDEX journal_events ON journal (type) WHERE type <> 'seal';
COMMIT;
PRAGMA user_version = 1;
