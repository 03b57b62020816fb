import './shell/hwap-app.ts'
