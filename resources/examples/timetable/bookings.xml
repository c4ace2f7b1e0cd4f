<?xml version="1.0" encoding="UTF-8"?>
<bookings>
  <booking course="Algebra" room="A1" time="09:00" state="confirmed"/>
  <booking course="Botany" room="B2" time="09:00" state="confirmed"/>
  <booking course="Chemistry" room="A1" time="11:00" state="confirmed"/>
  <booking course="Drawing" room="A1" time="09:00" state="requested"/>
  <closure room="B2" time="11:00" reason="repairs"/>
</bookings>
